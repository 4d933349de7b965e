package org.qsdp.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtri_work;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrmv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsv;
import static org.qsdp.linalg.BlasArguments.COLUMNS;
import static org.qsdp.linalg.BlasArguments.LOWER;
import static org.qsdp.linalg.BlasArguments.d;
import static org.qsdp.linalg.BlasArguments.flag;
import static org.qsdp.linalg.BlasArguments.lead;
import static org.qsdp.linalg.BlasArguments.succeed;

/** Cholesky factors and their use, on OpenBLAS in double precision. */
final class BlasTriangles {
  private BlasTriangles() {}

  static boolean cholesky(Matrix a) {
    Operands.requireSquare(a);
    return LAPACKE_dpotrf_work(COLUMNS, LOWER, a.rows(), d(a), lead(a)) == 0
        && Operands.hasPositiveDiagonal(a);
  }

  static void solveTriangular(Side side, Operand triangle, Matrix b) {
    Operands.requireTriangular(side, triangle, b);
    Matrix l = triangle.stored();
    if (side == Side.LEFT && b.columns() == 1) {
      cblas_dtrsv(
          COLUMNS, CblasLower, flag(triangle), CblasNonUnit, b.rows(), d(l), lead(l), d(b), 1);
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
          lead(l),
          d(b),
          lead(b));
    }
  }

  static void multiplyTriangular(Side side, Operand triangle, Matrix b) {
    Operands.requireTriangular(side, triangle, b);
    Matrix l = triangle.stored();
    if (side == Side.LEFT && b.columns() == 1) {
      cblas_dtrmv(
          COLUMNS, CblasLower, flag(triangle), CblasNonUnit, b.rows(), d(l), lead(l), d(b), 1);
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
          lead(l),
          d(b),
          lead(b));
    }
  }

  static void invertTriangular(Matrix l) {
    Operands.requireSquare(l);
    succeed("dtrtri", LAPACKE_dtrtri_work(COLUMNS, LOWER, (byte) 'N', l.rows(), d(l), lead(l)));
  }

  static void invertCholesky(Matrix l) {
    Operands.requireSquare(l);
    succeed("dpotri", LAPACKE_dpotri_work(COLUMNS, LOWER, l.rows(), d(l), lead(l)));
  }
}
