package org.qsdp.hkm;

/** A Newton direction (ΔX, Δv, ΔZ). Its parts are overwritten at every step. */
final class Direction {
  final Blocks x;
  final double[] v;
  final Blocks z;

  Direction(Model model) {
    x = model.newMatrix();
    v = new double[model.rows];
    z = model.newMatrix();
  }
}
