package org.qsdp.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_ssyevd_work;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyr2k;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssymm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssymv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyr2k;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyrk;

import java.util.ArrayList;
import java.util.List;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;

/** The kernels on OpenBLAS. Every call is column-major, because LAPACKE copies row-major input. */
final class OpenBlasKernels implements Kernels {
  private static final int COLUMNS = CblasColMajor;
  private static final byte LOWER = 'L';

  private final List<NativeStorage> owned = new ArrayList<>();
  private final int threads;
  private @Nullable NativeStorage work;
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
    NativeStorage storage = NativeStorage.zeros((long) rows * columns, precision);
    owned.add(storage);
    return new Matrix(storage, 0, rows, columns, rows);
  }

  @Override
  public void multiply(double alpha, Operand a, Operand b, double beta, Matrix c) {
    Operands.requireProduct(a, b, c);
    Matrix left = a.stored();
    Matrix right = b.stored();
    if (c.columns() == 1 && b instanceof Matrix && a.columns() > 0) {
      multiplyVector(alpha, a, right, beta, c);
    } else if (isSingle(c)) {
      cblas_sgemm(
          COLUMNS,
          flag(a),
          flag(b),
          c.rows(),
          c.columns(),
          a.columns(),
          (float) alpha,
          s(left),
          left.lead(),
          s(right),
          right.lead(),
          (float) beta,
          s(c),
          c.lead());
    } else {
      cblas_dgemm(
          COLUMNS,
          flag(a),
          flag(b),
          c.rows(),
          c.columns(),
          a.columns(),
          alpha,
          d(left),
          left.lead(),
          d(right),
          right.lead(),
          beta,
          d(c),
          c.lead());
    }
  }

  @Override
  public void multiplySymmetric(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    Operands.requireSquare(a);
    Operands.requireProduct(a, b, c);
    int n = c.rows();
    if (c.columns() == 1 && isSingle(c)) {
      cblas_ssymv(
          COLUMNS, CblasLower, n, (float) alpha, s(a), a.lead(), s(b), 1, (float) beta, s(c), 1);
    } else if (c.columns() == 1) {
      cblas_dsymv(COLUMNS, CblasLower, n, alpha, d(a), a.lead(), d(b), 1, beta, d(c), 1);
    } else if (isSingle(c)) {
      cblas_ssymm(
          COLUMNS,
          CblasLeft,
          CblasLower,
          n,
          c.columns(),
          (float) alpha,
          s(a),
          a.lead(),
          s(b),
          b.lead(),
          (float) beta,
          s(c),
          c.lead());
    } else {
      cblas_dsymm(
          COLUMNS,
          CblasLeft,
          CblasLower,
          n,
          c.columns(),
          alpha,
          d(a),
          a.lead(),
          d(b),
          b.lead(),
          beta,
          d(c),
          c.lead());
    }
  }

  @Override
  public void rankUpdate(double alpha, Operand a, double beta, Matrix c) {
    Operands.requireProduct(a, Operands.transpose(a), c);
    Matrix f = a.stored();
    if (isSingle(c)) {
      cblas_ssyrk(
          COLUMNS,
          CblasLower,
          flag(a),
          c.rows(),
          a.columns(),
          (float) alpha,
          s(f),
          f.lead(),
          (float) beta,
          s(c),
          c.lead());
    } else {
      cblas_dsyrk(
          COLUMNS,
          CblasLower,
          flag(a),
          c.rows(),
          a.columns(),
          alpha,
          d(f),
          f.lead(),
          beta,
          d(c),
          c.lead());
    }
  }

  @Override
  public void rankTwoUpdate(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    Operands.requireSquare(c);
    Operands.requireProduct(a, b.t(), c);
    if (isSingle(c)) {
      cblas_ssyr2k(
          COLUMNS,
          CblasLower,
          CblasNoTrans,
          c.rows(),
          a.columns(),
          (float) alpha,
          s(a),
          a.lead(),
          s(b),
          b.lead(),
          (float) beta,
          s(c),
          c.lead());
    } else {
      cblas_dsyr2k(
          COLUMNS,
          CblasLower,
          CblasNoTrans,
          c.rows(),
          a.columns(),
          alpha,
          d(a),
          a.lead(),
          d(b),
          b.lead(),
          beta,
          d(c),
          c.lead());
    }
  }

  @Override
  public boolean cholesky(Matrix a) {
    Operands.requireSquare(a);
    return LAPACKE_dpotrf_work(COLUMNS, LOWER, a.rows(), d(a), a.lead()) == 0
        && Operands.hasPositiveDiagonal(a);
  }

  @Override
  public void solveTriangular(Side side, Operand triangle, Matrix b) {
    Operands.requireTriangular(side, triangle, b);
    Matrix l = triangle.stored();
    if (side == Side.LEFT && b.columns() == 1) {
      cblas_dtrsv(
          COLUMNS, CblasLower, flag(triangle), CblasNonUnit, b.rows(), d(l), l.lead(), d(b), 1);
    } else {
      cblas_dtrsm(
          COLUMNS,
          flag(side),
          CblasLower,
          flag(triangle),
          CblasNonUnit,
          b.rows(),
          b.columns(),
          1,
          d(l),
          l.lead(),
          d(b),
          b.lead());
    }
  }

  @Override
  public void multiplyTriangular(Side side, Operand triangle, Matrix b) {
    Operands.requireTriangular(side, triangle, b);
    Matrix l = triangle.stored();
    if (side == Side.LEFT && b.columns() == 1) {
      cblas_dtrmv(
          COLUMNS, CblasLower, flag(triangle), CblasNonUnit, b.rows(), d(l), l.lead(), d(b), 1);
    } else {
      cblas_dtrmm(
          COLUMNS,
          flag(side),
          CblasLower,
          flag(triangle),
          CblasNonUnit,
          b.rows(),
          b.columns(),
          1,
          d(l),
          l.lead(),
          d(b),
          b.lead());
    }
  }

  @Override
  public void invertTriangular(Matrix l) {
    Operands.requireSquare(l);
    succeed("dtrtri", LAPACKE_dtrtri_work(COLUMNS, LOWER, (byte) 'N', l.rows(), d(l), l.lead()));
  }

  @Override
  public void invertCholesky(Matrix l) {
    Operands.requireSquare(l);
    succeed("dpotri", LAPACKE_dpotri_work(COLUMNS, LOWER, l.rows(), d(l), l.lead()));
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
  public void close() {
    owned.forEach(NativeStorage::free);
    owned.clear();
    if (threads > 1 && !closed) {
      OpenBlas.addWish(threads, -1);
    }
    closed = true;
  }

  private static void multiplyVector(double alpha, Operand a, Matrix x, double beta, Matrix y) {
    Matrix f = a.stored();
    if (isSingle(y)) {
      cblas_sgemv(
          COLUMNS,
          flag(a),
          f.rows(),
          f.columns(),
          (float) alpha,
          s(f),
          f.lead(),
          s(x),
          1,
          (float) beta,
          s(y),
          1);
    } else {
      cblas_dgemv(
          COLUMNS, flag(a), f.rows(), f.columns(), alpha, d(f), f.lead(), d(x), 1, beta, d(y), 1);
    }
  }

  /** The workspace is laid out as LAPACK's integers, then the eigenvalues, then LAPACK's reals. */
  private void decompose(Matrix a, double[] values, boolean vectors) {
    Operands.requireFiniteLower(a);
    int n = a.rows();
    int integers = 5 * n + 8;
    int reals = Math.toIntExact(1 + 70L * n + (vectors ? 2L * n * n : 0));
    byte job = (byte) (vectors ? 'V' : 'N');
    NativeStorage space = workspace(((long) integers + n + reals + 1) / (isSingle(a) ? 2 : 1));
    if (isSingle(a)) {
      FloatPointer found = space.floats(integers);
      succeed(
          "ssyevd",
          LAPACKE_ssyevd_work(
              COLUMNS,
              job,
              LOWER,
              n,
              s(a),
              a.lead(),
              found,
              space.floats(integers + n),
              reals,
              space.integers(),
              integers));
      float[] narrow = new float[n];
      found.get(narrow);
      for (int i = 0; i < n; i++) {
        values[i] = narrow[i];
      }
    } else {
      succeed(
          "dsyevd",
          LAPACKE_dsyevd_work(
              COLUMNS,
              job,
              LOWER,
              n,
              d(a),
              a.lead(),
              space.doubles(integers),
              space.doubles(integers + n),
              reals,
              space.integers(),
              integers));
      space.read(integers, values, 0, n);
    }
  }

  private NativeStorage workspace(long length) {
    if (work == null || work.length < length) {
      if (work != null) {
        owned.remove(work);
        work.free();
      }
      work = NativeStorage.scratch(length);
      owned.add(work);
    }
    return work;
  }

  private static void succeed(String routine, int info) {
    if (info != 0) {
      throw new ArithmeticException(routine + " failed with info = " + info + ".");
    }
  }

  private static int flag(Operand a) {
    return a instanceof Matrix ? CblasNoTrans : CblasTrans;
  }

  private static int flag(Side side) {
    return side == Side.LEFT ? CblasLeft : CblasRight;
  }

  private static boolean isSingle(Matrix a) {
    return a.precision() == Precision.SINGLE;
  }

  /** The matrix as the d- routines of BLAS take it. */
  private static DoublePointer d(Matrix a) {
    if (isSingle(a)) {
      throw new IllegalArgumentException("This kernel needs double precision.");
    }
    return ((NativeStorage) a.storage).doubles(a.offset);
  }

  /** The matrix as the s- routines take it. */
  private static FloatPointer s(Matrix a) {
    return ((NativeStorage) a.storage).floats(a.offset);
  }
}
