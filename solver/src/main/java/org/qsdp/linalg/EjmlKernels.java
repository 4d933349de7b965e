package org.qsdp.linalg;

import java.util.Arrays;
import java.util.Comparator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;
import org.qsdp.linalg.memory.HeapStorage;

/**
 * The kernels on EJML. EJML is row-major and has no views, so each operand is copied into a scratch
 * matrix, where it appears transposed.
 */
final class EjmlKernels implements Kernels {
  private final DMatrixRMaj first = new DMatrixRMaj(0, 0);
  private final DMatrixRMaj second = new DMatrixRMaj(0, 0);
  private final DMatrixRMaj result = new DMatrixRMaj(0, 0);

  @Override
  public Kernels nested() {
    return new EjmlKernels();
  }

  @Override
  public boolean hasSinglePrecision() {
    return false;
  }

  @Override
  public Matrix matrix(int rows, int columns, Precision precision) {
    return new Matrix(new HeapStorage(Math.multiplyExact(rows, columns)), 0, rows, columns, rows);
  }

  @Override
  public void multiply(double alpha, Operand a, Operand b, double beta, Matrix c) {
    Operands.requireProduct(a, b, c);
    product(transposeOf(a.stored(), first), a, transposeOf(b.stored(), second), b);
    accumulate(alpha, beta, c);
  }

  @Override
  public void multiplySymmetric(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    Operands.requireSquare(a);
    Operands.requireProduct(a, b, c);
    product(symmetric(a), a, transposeOf(b, second), b);
    accumulate(alpha, beta, c);
  }

  @Override
  public void rankUpdate(double alpha, Operand a, double beta, Matrix c) {
    multiply(alpha, a, Operands.transpose(a), beta, c);
  }

  @Override
  public void rankTwoUpdate(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    multiply(alpha, a, b.t(), beta, c);
    CommonOps_DDRM.transpose(result);
    accumulate(alpha, 1, c);
  }

  @Override
  public boolean cholesky(Matrix a) {
    Operands.requireSquare(a);
    if (a.rows() > 0 && !new CholeskyDecompositionInner_DDRM(true).decompose(symmetric(a))) {
      return false;
    }
    storeRows(first, a);
    return Operands.hasPositiveDiagonal(a);
  }

  @Override
  public void solveTriangular(Side side, Operand triangle, Matrix b) {
    Operands.requireTriangular(side, triangle, b);
    int n = triangle.rows();
    double[] l = triangular(triangle.stored()).data;
    // Each row of `second` is one right-hand side. BT⁻¹ is the transpose of T⁻ᵀBᵀ.
    copyTransposed(b, second);
    if (side == Side.RIGHT) {
      CommonOps_DDRM.transpose(second);
    }
    boolean forward = (triangle instanceof Matrix) == (side == Side.LEFT);
    double[] vector = new double[n];
    for (int k = 0; k < second.numRows; k++) {
      System.arraycopy(second.data, k * n, vector, 0, n);
      if (forward) {
        TriangularSolver_DDRM.solveL(l, vector, n);
      } else {
        TriangularSolver_DDRM.solveTranL(l, vector, n);
      }
      System.arraycopy(vector, 0, second.data, k * n, n);
    }
    if (side == Side.RIGHT) {
      CommonOps_DDRM.transpose(second);
    }
    b.write(second.data);
  }

  @Override
  public void multiplyTriangular(Side side, Operand triangle, Matrix b) {
    Operands.requireTriangular(side, triangle, b);
    CommonOps_DDRM.transpose(triangular(triangle.stored()));
    if (side == Side.LEFT) {
      product(first, triangle, transposeOf(b, second), b);
    } else {
      product(transposeOf(b, second), b, first, triangle);
    }
    b.write(result.data);
  }

  @Override
  public void invertTriangular(Matrix l) {
    Operands.requireSquare(l);
    TriangularSolver_DDRM.invertLower(triangular(l).data, l.rows());
    storeRows(first, l);
  }

  @Override
  public void invertCholesky(Matrix l) {
    Operands.requireSquare(l);
    TriangularSolver_DDRM.invertLower(triangular(l).data, l.rows());
    CommonOps_DDRM.multTransA(first, first, result);
    l.write(result.data);
  }

  @Override
  public void eigen(Matrix a, double[] values) {
    decompose(a, values, true);
  }

  @Override
  public void eigenvalues(Matrix a, double[] values) {
    decompose(a, values, false);
  }

  @Override
  public void close() {}

  private void decompose(Matrix a, double[] values, boolean vectors) {
    Operands.requireFiniteLower(a);
    if (a.rows() == 0) {
      return;
    }
    var decomposition = new SymmetricQRAlgorithmDecomposition_DDRM(vectors);
    double shift = 0;
    if (!decomposition.decompose(symmetric(a))) {
      // EJML deflates relative to neighbouring entries, which fails on a large cluster at zero.
      shift = 2 * NormOps_DDRM.normF(symmetric(a));
      for (int i = 0; i < a.rows(); i++) {
        first.add(i, i, shift);
      }
      if (!decomposition.decompose(first)) {
        throw new ArithmeticException("The QR iteration for the eigenvalues did not converge.");
      }
    }
    Integer[] ascending = new Integer[a.rows()];
    Arrays.setAll(ascending, k -> k);
    Arrays.sort(ascending, Comparator.comparingDouble(k -> decomposition.getEigenvalue(k).real));
    for (int j = 0; j < ascending.length; j++) {
      values[j] = decomposition.getEigenvalue(ascending[j]).real - shift;
      if (vectors) {
        a.writeColumn(j, decomposition.getEigenVector(ascending[j]).data);
      }
    }
  }

  /** result ← (AB)ᵀ = BᵀAᵀ, from the transposes of the two matrices as they are stored. */
  private void product(DMatrixRMaj left, Operand a, DMatrixRMaj right, Operand b) {
    result.reshape(b.columns(), a.rows());
    if (a.columns() == 0 || result.getNumElements() == 0) {
      result.zero();
    } else if (a instanceof Matrix && b instanceof Matrix) {
      CommonOps_DDRM.mult(right, left, result);
    } else if (a instanceof Matrix) {
      CommonOps_DDRM.multTransA(right, left, result);
    } else if (b instanceof Matrix) {
      CommonOps_DDRM.multTransB(right, left, result);
    } else {
      CommonOps_DDRM.multTransAB(right, left, result);
    }
  }

  /** C ← α resultᵀ + βC. As in BLAS, β = 0 ignores what C holds, even NaN. */
  private void accumulate(double alpha, double beta, Matrix c) {
    double[] target = ((HeapStorage) c.storage()).array();
    for (int j = 0; j < c.columns(); j++) {
      int to = (int) c.offset() + j * c.stride();
      for (int i = 0, from = j * c.rows(); i < c.rows(); i++) {
        target[to + i] = alpha * result.data[from + i] + (beta == 0 ? 0 : beta * target[to + i]);
      }
    }
  }

  /** The symmetric matrix with this lower triangle, in {@code first}. */
  private DMatrixRMaj symmetric(Matrix a) {
    return spread(a, true);
  }

  /** The lower triangle with zeros above it, in {@code first}. */
  private DMatrixRMaj triangular(Matrix l) {
    return spread(l, false);
  }

  private DMatrixRMaj spread(Matrix a, boolean mirrored) {
    int n = a.rows();
    double[] data = copyTransposed(a, first).data;
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        data[i * n + j] = data[j * n + i];
        data[j * n + i] = mirrored ? data[j * n + i] : 0;
      }
    }
    return first;
  }

  /** The transpose, to be read only: it shares the matrix's array where it can. */
  private static DMatrixRMaj transposeOf(Matrix a, DMatrixRMaj scratch) {
    if (a.offset() == 0 && a.isContiguous()) {
      return DMatrixRMaj.wrap(a.columns(), a.rows(), ((HeapStorage) a.storage()).array());
    }
    return copyTransposed(a, scratch);
  }

  private static DMatrixRMaj copyTransposed(Matrix a, DMatrixRMaj scratch) {
    scratch.reshape(a.columns(), a.rows());
    a.read(scratch.data);
    return scratch;
  }

  private static void storeRows(DMatrixRMaj square, Matrix target) {
    CommonOps_DDRM.transpose(square);
    target.write(square.data);
  }
}
