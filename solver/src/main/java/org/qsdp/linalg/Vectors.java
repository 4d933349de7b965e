package org.qsdp.linalg;

/** Level-1 operations on Java arrays of equal length. */
public final class Vectors {
  private Vectors() {}

  /** aᵀb. It keeps four partial sums, because one running sum would wait on every addition. */
  public static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The Euclidean length. */
  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  /** The sum of the entries. */
  public static double sum(double[] a) {
    double sum = 0;
    for (double entry : a) {
      sum += entry;
    }
    return sum;
  }

  /** y ← y + αx. */
  public static void addScaled(double alpha, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += alpha * x[i];
    }
  }

  /** out ← αx. The arrays share one index, so the compiler vectorises the loop. */
  public static void scale(double alpha, double[] x, double[] out) {
    for (int i = 0; i < x.length; i++) {
      out[i] = alpha * x[i];
    }
  }

  /** A new array y + αx. */
  public static double[] plusScaled(double[] y, double alpha, double[] x) {
    double[] sum = y.clone();
    addScaled(alpha, x, sum);
    return sum;
  }

  /** A copy in single precision. */
  public static float[] narrowed(double[] x) {
    float[] narrow = new float[x.length];
    for (int i = 0; i < x.length; i++) {
      narrow[i] = (float) x[i];
    }
    return narrow;
  }

  /** A new array αx. */
  public static double[] times(double alpha, double[] x) {
    double[] product = new double[x.length];
    addScaled(alpha, x, product);
    return product;
  }
}
