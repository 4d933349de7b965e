package org.qsdp.check.structured;

import java.util.Arrays;
import org.qsdp.problem.NcmProblem;

/** The squared weights S off the diagonal, scaled to mean 1. An unknown entry has none. */
final class FitWeights {
  /** The gradient of a lighter row cannot be told from rounding, so it is measured against this. */
  private static final double LEAST_ROW_MEAN = 1e-6;

  private final NcmProblem problem;
  private final boolean equal;
  private final double[] rowMeans;
  private final double[] minorant;
  private final double scale;
  private final double least;

  FitWeights(NcmProblem problem) {
    this.problem = problem;
    equal = !problem.hasAssetWeights() && !problem.hasEntryWeights() && !problem.hasUnknowns();
    int n = problem.order();
    rowMeans = new double[n];
    minorant = new double[n];
    if (equal) {
      Arrays.fill(rowMeans, 1);
      Arrays.fill(minorant, 1);
      scale = 1;
      least = 1;
      return;
    }
    double leastGiven = Double.POSITIVE_INFINITY;
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        double s = given(i, j);
        rowMeans[i] += s / (n - 1);
        rowMeans[j] += s / (n - 1);
        leastGiven = s > 0 && s < leastGiven ? s : leastGiven;
      }
    }
    double mean = Arrays.stream(rowMeans).average().orElseThrow();
    scale = mean > 0 ? mean : 1;
    least = Math.min(leastGiven / scale, 1);
    Arrays.setAll(rowMeans, i -> rowMeans[i] / scale);
    Arrays.setAll(minorant, i -> problem.assetWeight(i) * leastEntryWeight(i) / Math.sqrt(scale));
  }

  /** The mean of the weights as they were given. */
  double scale() {
    return scale;
  }

  /** The least positive weight. */
  double least() {
    return least;
  }

  /** Sᵢⱼ for i ≠ j. */
  double at(int i, int j) {
    return equal ? 1 : given(i, j) / scale;
  }

  /** The mean sᵢ of a row. */
  double rowMean(int i) {
    return Math.max(rowMeans[i], LEAST_ROW_MEAN);
  }

  /** Whether a row has any weight. The others take no part in the objective or in its bounds. */
  boolean counts(int i) {
    return rowMeans[i] > 0;
  }

  /** An mᵢ with mᵢmⱼ ≤ Sᵢⱼ for all i ≠ j. It is 0 for a row that does not count. */
  double minorant(int i) {
    return counts(i) ? minorant[i] : 0;
  }

  private double leastEntryWeight(int i) {
    double smallest = Double.POSITIVE_INFINITY;
    for (int j = 0; j < rowMeans.length; j++) {
      if (j != i && counts(j)) {
        smallest = Math.min(smallest, given(i, j) > 0 ? problem.entryWeight(i, j) : 0);
      }
    }
    return smallest;
  }

  private double given(int i, int j) {
    return Double.isNaN(problem.matrix().get(i, j)) ? 0 : Deviation.squaredWeight(problem, i, j);
  }
}
