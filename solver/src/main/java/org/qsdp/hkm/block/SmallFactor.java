package org.qsdp.hkm.block;

/** The factor of a small block, in plain loops. Step lengths come from trial factorisations. */
final class SmallFactor implements BlockFactor {
  /** After so many halvings a step is below rounding. */
  private static final int MAX_TRIALS = 60;

  /** The rows of L, with the reciprocal of each diagonal entry. */
  private final double[][] factor;

  private final double[][] trial;

  SmallFactor(int order) {
    factor = new double[order][order];
    trial = new double[order][order];
  }

  @Override
  public boolean factorise(double[][] a) {
    return cholesky(a, 0, a, factor);
  }

  @Override
  public void invert(double[][] a, double[][] out) {
    int n = a.length;
    for (int j = 0; j < n; j++) {
      double[] column = trial[j];
      column[j] = factor[j][j];
      for (int i = j + 1; i < n; i++) {
        column[i] = -dot(factor[i], column, j, i) * factor[i][i];
      }
    }
    // A⁻¹ = L⁻ᵀL⁻¹, and trial holds the columns of L⁻¹.
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        out[j][i] = dot(trial[i], trial[j], i, n);
        out[i][j] = out[j][i];
      }
    }
  }

  /** Most of many blocks pass at the limit that the others have set, at the cost of one trial. */
  @Override
  public double longestStep(double[][] a, double[][] d, double limit, double accuracy) {
    if (cholesky(a, limit, d, trial)) {
      return limit;
    }
    double inside = 0;
    double outside = limit;
    for (int k = 0; k < MAX_TRIALS && outside - inside > accuracy * outside; k++) {
      double middle = (inside + outside) / 2;
      if (cholesky(a, middle, d, trial)) {
        inside = middle;
      } else {
        outside = middle;
      }
    }
    return inside;
  }

  /** Factorises A + αD into the rows of l. */
  private static boolean cholesky(double[][] a, double alpha, double[][] d, double[][] l) {
    for (int i = 0; i < a.length; i++) {
      double[] row = l[i];
      for (int j = 0; j < i; j++) {
        row[j] = (a[i][j] + alpha * d[i][j] - dot(row, l[j], 0, j)) * l[j][j];
      }
      double pivot = a[i][i] + alpha * d[i][i] - dot(row, row, 0, i);
      if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
        return false;
      }
      row[i] = 1 / Math.sqrt(pivot);
    }
    return true;
  }

  private static double dot(double[] x, double[] y, int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += x[k] * y[k];
    }
    return sum;
  }
}
