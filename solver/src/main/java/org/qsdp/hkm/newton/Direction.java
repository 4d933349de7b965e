package org.qsdp.hkm.newton;

import org.qsdp.hkm.block.Blocks;
import org.qsdp.linalg.Vectors;

/** A Newton direction (ΔX, Δv, ΔZ). Its parts are overwritten at every step. */
public final class Direction {
  public final Blocks x;
  public final double[] v;
  public final Blocks z;

  private final StandardForm model;

  Direction(StandardForm model) {
    this.model = model;
    x = model.newMatrix();
    v = new double[model.rows];
    z = model.newMatrix();
  }

  /** Adds to ΔX and Δv, and moves ΔZ so that BᵀΔv + ΔZ stays as it is. */
  void add(Blocks primalChange, double[] change) {
    x.add(1, primalChange);
    Vectors.addScaled(1, change, v);
    model.addCombination(-1, change, z);
  }
}
