package org.qsdp.linalg;

/**
 * An arena of matrices, and the dense kernels on them. Closing it frees its matrices. One thread
 * uses an arena at a time; separate arenas are independent.
 *
 * <p>The operands of one call come from arenas of one backend and have one precision, and the
 * output overlaps no input. A symmetric or triangular operand is its lower triangle alone: the
 * entries above the diagonal are not read, and in an output they are left undefined. Products and
 * eigendecompositions take either precision; the triangular kernels take double.
 */
public interface Kernels extends AutoCloseable {
  /** A new arena on the same backend, for matrices that should be freed sooner. */
  Kernels nested();

  /** Whether {@link Precision#SINGLE} is honoured. Otherwise every matrix is double. */
  boolean hasSinglePrecision();

  /**
   * A matrix of zeros.
   *
   * @throws org.qsdp.linalg.memory.NativeMemoryError if the system refuses memory outside the heap
   */
  Matrix matrix(int rows, int columns, Precision precision);

  /** A matrix of zeros in double precision. */
  default Matrix matrix(int rows, int columns) {
    return matrix(rows, columns, Precision.DOUBLE);
  }

  /** C ← αAB + βC. */
  void multiply(double alpha, Operand a, Operand b, double beta, Matrix c);

  /** C ← AB. */
  default void multiply(Operand a, Operand b, Matrix c) {
    multiply(1, a, b, 0, c);
  }

  /** C ← αAB + βC for a symmetric A. */
  void multiplySymmetric(double alpha, Matrix a, Matrix b, double beta, Matrix c);

  /** C ← αAAᵀ + βC for a symmetric C. */
  void rankUpdate(double alpha, Operand a, double beta, Matrix c);

  /** C ← α(ABᵀ + BAᵀ) + βC for a symmetric C. */
  void rankTwoUpdate(double alpha, Matrix a, Matrix b, double beta, Matrix c);

  /**
   * Overwrites a symmetric A with the triangular L of A = LLᵀ. Returns false, and leaves A
   * undefined, if A is not positive definite or not finite.
   */
  boolean cholesky(Matrix a);

  /** B ← T⁻¹B on the left, or BT⁻¹ on the right, where T is a triangular L or its transpose. */
  void solveTriangular(Side side, Operand triangle, Matrix b);

  /** B ← TB on the left, or BT on the right, where T is a triangular L or its transpose. */
  void multiplyTriangular(Side side, Operand triangle, Matrix b);

  /** B ← (LLᵀ)⁻¹B. */
  default void solveCholesky(Matrix l, Matrix b) {
    solveTriangular(Side.LEFT, l, b);
    solveTriangular(Side.LEFT, l.t(), b);
  }

  /** Overwrites a triangular L with L⁻¹. */
  void invertTriangular(Matrix l);

  /** Overwrites a triangular L with the symmetric (LLᵀ)⁻¹. */
  void invertCholesky(Matrix l);

  /**
   * Overwrites a symmetric A with its orthonormal eigenvectors, as columns, and lists the
   * eigenvalues in ascending order.
   *
   * @throws ArithmeticException if A is not finite or the iteration fails
   */
  void eigen(Matrix a, double[] values);

  /** The same for the eigenvalues alone. A is left undefined. */
  void eigenvalues(Matrix a, double[] values);

  @Override
  void close();
}
