package org.qsdp.linalg;

/**
 * The entrywise work of a conjugate-gradient step, on single-precision matrices as they are.
 * Widening each entry would cost more than the step's products at n = 100, since it is not
 * vectorised.
 */
final class SingleColumns {
  private SingleColumns() {}

  static boolean areSingle(Matrix a, Matrix b) {
    return a.precision() == Precision.SINGLE && b.precision() == Precision.SINGLE;
  }

  static void entrywiseProduct(Matrix out, Matrix a, Matrix b) {
    float[] left = new float[a.rows()];
    float[] right = new float[a.rows()];
    for (int j = 0; j < a.columns(); j++) {
      read(b, j, right);
      writeProduct(out, a, j, right, left);
    }
  }

  static void scaleRows(Matrix out, double[] factors, Matrix a) {
    float[] column = new float[a.rows()];
    float[] narrow = new float[a.rows()];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (float) factors[i];
    }
    for (int j = 0; j < a.columns(); j++) {
      writeProduct(out, a, j, narrow, column);
    }
  }

  static void addRowDots(Matrix a, Matrix b, double[] sums) {
    float[] left = new float[a.rows()];
    float[] right = new float[a.rows()];
    float[] dots = new float[a.rows()];
    for (int j = 0; j < a.columns(); j++) {
      read(a, j, left);
      read(b, j, right);
      for (int i = 0; i < dots.length; i++) {
        dots[i] += left[i] * right[i];
      }
    }
    for (int i = 0; i < dots.length; i++) {
      sums[i] += dots[i];
    }
  }

  private static void writeProduct(Matrix out, Matrix a, int j, float[] factors, float[] column) {
    read(a, j, column);
    for (int i = 0; i < column.length; i++) {
      column[i] *= factors[i];
    }
    ((NativeStorage.Floats) out.storage).write(out.start(j), column, 0, column.length);
  }

  private static void read(Matrix a, int j, float[] column) {
    ((NativeStorage.Floats) a.storage).read(a.start(j), column, 0, column.length);
  }
}
