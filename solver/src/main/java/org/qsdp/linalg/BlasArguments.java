package org.qsdp.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.FloatPointer;
import org.qsdp.linalg.memory.NativeStorage;

/** Matrices and options as OpenBLAS takes them, and its error codes. */
final class BlasArguments {
  /** Every call is column-major, because LAPACKE copies row-major input. */
  static final int COLUMNS = CblasColMajor;

  static final byte LOWER = 'L';

  private BlasArguments() {}

  /** The stride as BLAS takes it, which is at least 1 even without rows. */
  static int lead(Matrix a) {
    return Math.max(a.stride(), 1);
  }

  static void succeed(String routine, int info) {
    if (info != 0) {
      throw new ArithmeticException(routine + " failed with info = " + info + ".");
    }
  }

  static int flag(Operand a) {
    return a instanceof Matrix ? CblasNoTrans : CblasTrans;
  }

  static int flag(Side side) {
    return side == Side.LEFT ? CblasLeft : CblasRight;
  }

  static boolean isSingle(Matrix a) {
    return a.precision() == Precision.SINGLE;
  }

  /** The matrix as the d- routines of BLAS take it. */
  static DoublePointer d(Matrix a) {
    if (isSingle(a)) {
      throw new IllegalArgumentException("This kernel needs double precision.");
    }
    return ((NativeStorage) a.storage()).doubles(a.offset());
  }

  /** The matrix as the s- routines take it. */
  static FloatPointer s(Matrix a) {
    return ((NativeStorage) a.storage()).floats(a.offset());
  }
}
