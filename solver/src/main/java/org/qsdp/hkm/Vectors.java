package org.qsdp.hkm;

/** Loops over whole arrays. All their arrays share one index, so the compiler vectorises them. */
final class Vectors {
  private Vectors() {}

  /** y ← y + αx, over the length of x. */
  static void add(double[] y, double alpha, double[] x) {
    for (int i = 0; i < x.length; i++) {
      y[i] += alpha * x[i];
    }
  }

  /** out ← αx + βy. */
  static void combine(double[] out, double alpha, double[] x, double beta, double[] y) {
    for (int i = 0; i < x.length; i++) {
      out[i] = alpha * x[i] + beta * y[i];
    }
  }

  /** out ← αx, over the length of x. */
  static void scale(double[] out, double alpha, double[] x) {
    for (int i = 0; i < x.length; i++) {
      out[i] = alpha * x[i];
    }
  }

  static double dot(double[] x, double[] y) {
    return dot(x, y, x.length);
  }

  /** Four sums, so that each addition need not wait for the one before it. */
  static double dot(double[] x, double[] y, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      first += x[i] * y[i];
      second += x[i + 1] * y[i + 1];
      third += x[i + 2] * y[i + 2];
      fourth += x[i + 3] * y[i + 3];
    }
    for (; i < length; i++) {
      first += x[i] * y[i];
    }
    return (first + second) + (third + fourth);
  }

  static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }
}
