package org.qsdp.ncm.structured;

import java.util.Arrays;

/** The local search at rank 1, where the loadings are ±1 and there is no gradient to follow. */
final class SignSearch {
  /**
   * A flip must gain this much, relative to the weight of its row, so that rounding cannot cycle.
   */
  private static final double LEAST_GAIN = 1e-13;

  private SignSearch() {}

  /** Replaces the entries by their signs, and flips the best one for as long as that helps. */
  static void descend(FitData data, double[] signs) {
    int n = signs.length;
    Arrays.setAll(signs, i -> signs[i] < 0 ? -1 : 1);
    double[] pull = new double[n];
    for (int j = 0; j < n; j++) {
      addColumn(data, j, signs[j], pull);
    }
    while (true) {
      int best = -1;
      double least = -LEAST_GAIN * Math.max(n, Math.sqrt(data.squaredNorm()));
      for (int i = 0; i < n; i++) {
        double agreement = signs[i] * pull[i] / data.rowWeights()[i];
        if (agreement < least) {
          least = agreement;
          best = i;
        }
      }
      if (best < 0) {
        return;
      }
      signs[best] = -signs[best];
      addColumn(data, best, 2 * signs[best], pull);
    }
  }

  /** Adds a multiple of column j of S ∘ G₀. */
  private static void addColumn(FitData data, int j, double multiple, double[] pull) {
    for (int i = 0; i < pull.length; i++) {
      pull[i] += multiple * data.weight(i, j) * data.target(i, j);
    }
  }
}
