package org.qsdp.linalg;

/** A factor in a product: a matrix, or its transpose {@link Matrix#t}. */
public sealed interface Operand permits Matrix, Operand.Transposed {
  /** The height, as a product sees it. */
  int rows();

  /** The width, as a product sees it. */
  int columns();

  /** The matrix as it lies in memory. */
  Matrix stored();

  /** The transpose of a matrix, without a copy. */
  record Transposed(Matrix stored) implements Operand {
    @Override
    public int rows() {
      return stored.columns();
    }

    @Override
    public int columns() {
      return stored.rows();
    }
  }
}
