package org.qsdp.hkm.block;

/** The products that a Newton step takes within one block. W is symmetric throughout. */
public sealed interface BlockProducts permits DiagonalProducts, DenseProducts {
  /** The products for a block of this order, which is negative for a diagonal block. */
  static BlockProducts of(int size, BlockRows rows, BlockWorkspace scratch) {
    return size <= 1 ? new DiagonalProducts(rows) : new DenseProducts(size, rows, scratch);
  }

  /** out ← AS, where S is often sparse. */
  void multiply(double[][] a, double[][] s, double[][] out);

  /** out ← sym(FW). */
  void symmetricProduct(double[][] f, double[][] w, double[][] out);

  /** Adds Bᵢ•(FW) to out[i]. */
  void addInnerProducts(double[][] f, double[][] w, double[] out);

  /** Adds Bᵢ•(X Bⱼ W) to out[i] for i ≥ j, where Bⱼ owns the given part. */
  void addSchurColumn(int part, double[][] x, double[][] w, double[] out);
}
