package org.qsdp.linalg;

import java.util.ArrayList;
import java.util.List;
import org.qsdp.linalg.memory.NativeStorage;

/** An arena of matrices outside the heap, whose kernels run on OpenBLAS. */
final class OpenBlasKernels implements Kernels {
  private final List<NativeStorage> owned = new ArrayList<>();
  private final int threads;
  private final LapackEigensolver eigensolver = new LapackEigensolver();
  private boolean closed;

  OpenBlasKernels(int threads) {
    this.threads = threads;
    if (threads > 1) {
      OpenBlas.addWish(threads, 1);
    }
  }

  @Override
  public Kernels nested() {
    return new OpenBlasKernels(threads);
  }

  @Override
  public boolean hasSinglePrecision() {
    return true;
  }

  @Override
  public Matrix matrix(int rows, int columns, Precision precision) {
    NativeStorage storage =
        NativeStorage.zeros((long) rows * columns, precision == Precision.SINGLE);
    owned.add(storage);
    return new Matrix(storage, 0, rows, columns, rows);
  }

  @Override
  public void multiply(double alpha, Operand a, Operand b, double beta, Matrix c) {
    BlasProducts.multiply(alpha, a, b, beta, c);
  }

  @Override
  public void multiplySymmetric(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    BlasProducts.multiplySymmetric(alpha, a, b, beta, c);
  }

  @Override
  public void rankUpdate(double alpha, Operand a, double beta, Matrix c) {
    BlasProducts.rankUpdate(alpha, a, beta, c);
  }

  @Override
  public void rankTwoUpdate(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    BlasProducts.rankTwoUpdate(alpha, a, b, beta, c);
  }

  @Override
  public boolean cholesky(Matrix a) {
    return BlasTriangles.cholesky(a);
  }

  @Override
  public void solveTriangular(Side side, Operand triangle, Matrix b) {
    BlasTriangles.solveTriangular(side, triangle, b);
  }

  @Override
  public void multiplyTriangular(Side side, Operand triangle, Matrix b) {
    BlasTriangles.multiplyTriangular(side, triangle, b);
  }

  @Override
  public void invertTriangular(Matrix l) {
    BlasTriangles.invertTriangular(l);
  }

  @Override
  public void invertCholesky(Matrix l) {
    BlasTriangles.invertCholesky(l);
  }

  @Override
  public void eigen(Matrix a, double[] values) {
    if (a.precision() == Precision.SINGLE && a.rows() >= WideBlockEigensolver.PAYS_FROM) {
      try (Kernels arena = nested()) {
        WideBlockEigensolver.decompose(arena, a, values);
      }
    } else {
      eigensolver.decompose(a, values, true);
    }
  }

  @Override
  public void eigenvalues(Matrix a, double[] values) {
    eigensolver.decompose(a, values, false);
  }

  @Override
  public void close() {
    owned.forEach(NativeStorage::free);
    owned.clear();
    eigensolver.release();
    if (threads > 1 && !closed) {
      OpenBlas.addWish(threads, -1);
    }
    closed = true;
  }
}
