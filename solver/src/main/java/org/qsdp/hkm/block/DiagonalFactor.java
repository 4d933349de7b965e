package org.qsdp.hkm.block;

/** A diagonal block needs no factor. */
final class DiagonalFactor implements BlockFactor {
  @Override
  public boolean factorise(double[][] a) {
    for (double entry : a[0]) {
      if (!(entry > 0 && entry < Double.POSITIVE_INFINITY)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void invert(double[][] a, double[][] out) {
    for (int i = 0; i < a[0].length; i++) {
      out[0][i] = 1 / a[0][i];
    }
  }

  @Override
  public double longestStep(double[][] a, double[][] d, double limit, double accuracy) {
    double step = limit;
    for (int i = 0; i < a[0].length; i++) {
      if (a[0][i] + step * d[0][i] < 0) {
        step = -a[0][i] / d[0][i];
      }
    }
    return step;
  }
}
