package org.qsdp.hkm.newton;

import org.qsdp.hkm.block.Blocks;

/** A Newton direction (ΔX, Δv, ΔZ). Its parts are overwritten at every step. */
public final class Direction {
  public final Blocks x;
  public final double[] v;
  public final Blocks z;

  Direction(StandardForm model) {
    x = model.newMatrix();
    v = new double[model.rows];
    z = model.newMatrix();
  }
}
