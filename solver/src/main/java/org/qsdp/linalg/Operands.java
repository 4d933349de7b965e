package org.qsdp.linalg;

import org.qsdp.linalg.memory.Entrywise;

/** The checks that both backends make before a kernel runs. BLAS itself would corrupt memory. */
final class Operands {
  private Operands() {}

  /** That AB is defined, and has the shape and the precision of C. */
  static void requireProduct(Operand a, Operand b, Matrix c) {
    if (a.columns() != b.rows() || a.rows() != c.rows() || b.columns() != c.columns()) {
      throw new IllegalArgumentException(
          "%s x %s times %s x %s is not %s"
              .formatted(a.rows(), a.columns(), b.rows(), b.columns(), c));
    }
    if (a.stored().precision() != c.precision() || b.stored().precision() != c.precision()) {
      throw new IllegalArgumentException("The operands differ in precision.");
    }
  }

  static void requireTriangular(Side side, Operand triangle, Matrix b) {
    if (side == Side.LEFT) {
      requireProduct(triangle, b, b);
    } else {
      requireProduct(b, triangle, b);
    }
  }

  static void requireSquare(Matrix a) {
    requireProduct(a, a, a);
  }

  static Operand transpose(Operand a) {
    return a instanceof Matrix matrix ? matrix.t() : a.stored();
  }

  static void requireFiniteLower(Matrix a) {
    requireSquare(a);
    if (!Entrywise.hasFiniteLower(a)) {
      throw new ArithmeticException("A matrix to decompose is not finite.");
    }
  }

  /** A NaN anywhere in a Cholesky factor reaches the diagonal, and neither library rejects it. */
  static boolean hasPositiveDiagonal(Matrix l) {
    for (int i = 0; i < l.rows(); i++) {
      double pivot = l.get(i, i);
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return false;
      }
    }
    return true;
  }
}
