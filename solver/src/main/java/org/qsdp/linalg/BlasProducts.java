package org.qsdp.linalg;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsymv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyr2k;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssymm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssymv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyr2k;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_ssyrk;
import static org.qsdp.linalg.BlasArguments.COLUMNS;
import static org.qsdp.linalg.BlasArguments.d;
import static org.qsdp.linalg.BlasArguments.flag;
import static org.qsdp.linalg.BlasArguments.isSingle;
import static org.qsdp.linalg.BlasArguments.lead;
import static org.qsdp.linalg.BlasArguments.s;

/** Products on OpenBLAS, in either precision. One column takes the faster level-2 routine. */
final class BlasProducts {
  private BlasProducts() {}

  static void multiply(double alpha, Operand a, Operand b, double beta, Matrix c) {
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
          lead(left),
          s(right),
          lead(right),
          (float) beta,
          s(c),
          lead(c));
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
          lead(left),
          d(right),
          lead(right),
          beta,
          d(c),
          lead(c));
    }
  }

  static void multiplySymmetric(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
    Operands.requireSquare(a);
    Operands.requireProduct(a, b, c);
    int n = c.rows();
    if (c.columns() == 1 && isSingle(c)) {
      cblas_ssymv(
          COLUMNS, CblasLower, n, (float) alpha, s(a), lead(a), s(b), 1, (float) beta, s(c), 1);
    } else if (c.columns() == 1) {
      cblas_dsymv(COLUMNS, CblasLower, n, alpha, d(a), lead(a), d(b), 1, beta, d(c), 1);
    } else if (isSingle(c)) {
      cblas_ssymm(
          COLUMNS,
          CblasLeft,
          CblasLower,
          n,
          c.columns(),
          (float) alpha,
          s(a),
          lead(a),
          s(b),
          lead(b),
          (float) beta,
          s(c),
          lead(c));
    } else {
      cblas_dsymm(
          COLUMNS,
          CblasLeft,
          CblasLower,
          n,
          c.columns(),
          alpha,
          d(a),
          lead(a),
          d(b),
          lead(b),
          beta,
          d(c),
          lead(c));
    }
  }

  static void rankUpdate(double alpha, Operand a, double beta, Matrix c) {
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
          lead(f),
          (float) beta,
          s(c),
          lead(c));
    } else {
      cblas_dsyrk(
          COLUMNS,
          CblasLower,
          flag(a),
          c.rows(),
          a.columns(),
          alpha,
          d(f),
          lead(f),
          beta,
          d(c),
          lead(c));
    }
  }

  static void rankTwoUpdate(double alpha, Matrix a, Matrix b, double beta, Matrix c) {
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
          lead(a),
          s(b),
          lead(b),
          (float) beta,
          s(c),
          lead(c));
    } else {
      cblas_dsyr2k(
          COLUMNS,
          CblasLower,
          CblasNoTrans,
          c.rows(),
          a.columns(),
          alpha,
          d(a),
          lead(a),
          d(b),
          lead(b),
          beta,
          d(c),
          lead(c));
    }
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
          lead(f),
          s(x),
          1,
          (float) beta,
          s(y),
          1);
    } else {
      cblas_dgemv(
          COLUMNS, flag(a), f.rows(), f.columns(), alpha, d(f), lead(f), d(x), 1, beta, d(y), 1);
    }
  }
}
