package org.qsdp.hkm.newton;

import org.qsdp.hkm.block.Blocks;

/** A way to solve the Schur equation (B T Bᵀ + D + Diag(ρ)) u = r, for a scaling T. */
@FunctionalInterface
interface SchurSolver {
  /**
   * Returns u, and writes the change T(Bᵀu) that it brings to ΔX. The vector r is left as it is.
   */
  double[] solve(double[] r, Blocks primalChange);
}
