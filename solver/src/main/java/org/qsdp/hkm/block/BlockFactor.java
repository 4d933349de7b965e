package org.qsdp.hkm.block;

/** The Cholesky factor of one block A of X or Z, and what it tells about A. */
sealed interface BlockFactor permits DiagonalFactor, SmallFactor, LargeFactor {
  /** Up to this order, plain loops finish before a few calls of the kernels would. */
  int SMALL_ORDER = 24;

  /** A factor for a block of this order, which is negative for a diagonal block. */
  static BlockFactor of(int size, BlockWorkspace scratch) {
    if (size <= 1) {
      return new DiagonalFactor();
    }
    return size <= SMALL_ORDER ? new SmallFactor(size) : new LargeFactor(size, scratch);
  }

  /** Factorises A, and says whether it is positive definite. */
  boolean factorise(double[][] a);

  /** out ← A⁻¹, for the A last factorised. */
  void invert(double[][] a, double[][] out);

  /**
   * The largest α up to the limit with A + αD ⪰ 0, for the A last factorised. It is an estimate,
   * with about the given relative error.
   */
  double longestStep(double[][] a, double[][] d, double limit, double accuracy);
}
