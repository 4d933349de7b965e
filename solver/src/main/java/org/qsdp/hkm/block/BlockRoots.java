package org.qsdp.hkm.block;

import org.qsdp.linalg.Matrix;

/**
 * The two halves of the HKM scaling in one block. With X = LLᵀ and Z⁻¹ = KᵀK, a matrix S is scaled
 * to LᵀSKᵀ, and a scaled U comes back as sym(LUK). One after the other, they give sym(X S Z⁻¹). A
 * scaled matrix is held as one column of its entries.
 */
public sealed interface BlockRoots permits DiagonalRoots, DenseRoots {
  /** The scaling for a block of this order, which is negative for a diagonal block. */
  static BlockRoots of(int size, BlockRows rows, BlockWorkspace scratch) {
    return size <= 1
        ? new DiagonalRoots(Math.abs(size), rows)
        : new DenseRoots(size, rows, scratch);
  }

  /** Finds L and K. False unless X and Z are positive definite. */
  boolean update(double[][] x, double[][] z);

  /** Overwrites a column with one part of a row, scaled. */
  void scalePart(int part, Matrix column);

  /** out ← sym(LUK), where the column holds U and may be overwritten. */
  void unscale(Matrix column, double[][] out);
}
