package org.qsdp.ncm.structured;

import java.util.Arrays;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.NcmProblem;

/**
 * What FFᵀ is fitted to. The target G₀ is G / (1 − τ), with 0 on the diagonal and where G is
 * unknown. The squared weights S have mean 1 off the diagonal, and 0 on it.
 */
final class FitData {
  /** The gradient of a row that is lighter than this drowns in the rounding of the others. */
  private static final double LEAST_ROW_WEIGHT = 1e-6;

  private final NcmProblem problem;
  private final double targetScale;
  private final double meanWeight;
  private final double[] rowWeights;
  private final double[] sums;
  private final double squaredNorm;

  FitData(NcmProblem problem) {
    this.problem = problem;
    targetScale = 1 / (1 - problem.minEigenvalue());
    int n = problem.order();
    sums = new double[n];
    double[] g = new double[n];
    double squares = 0;
    for (int j = 0; j < n; j++) {
      problem.matrix().readLowerColumn(j, g);
      for (int i = j + 1; i < n; i++) {
        if (!Double.isNaN(g[i])) {
          double weight = givenWeight(i, j);
          sums[i] += weight;
          sums[j] += weight;
          squares += 2 * weight * g[i] * g[i];
        }
      }
    }
    double total = Vectors.sum(sums);
    if (!Double.isFinite(total + squares * squares)) {
      throw new ArithmeticException("The weighted entries overflow.");
    }
    meanWeight = total > 0 ? total / n / (n - 1) : 1;
    squaredNorm = squares / meanWeight * targetScale * targetScale;
    rowWeights = new double[n];
    Arrays.setAll(
        rowWeights, i -> Math.max(sums[i] / meanWeight / Math.max(n - 1, 1), LEAST_ROW_WEIGHT));
  }

  int order() {
    return problem.order();
  }

  /** The mean sᵢ of each row of S. Not to be changed. */
  double[] rowWeights() {
    return rowWeights;
  }

  /** 1 for each row that has any weight, and 0 for the others. */
  double[] weightedRows() {
    return Arrays.stream(sums).map(Math::signum).toArray();
  }

  /** G₀ • (S ∘ G₀). */
  double squaredNorm() {
    return squaredNorm;
  }

  /** Whether Sᵢⱼ = wᵢwⱼ for the {@link #assetWeights}. */
  boolean isSeparable() {
    return !problem.hasEntryWeights() && !problem.hasUnknowns();
  }

  /** The asset weights on the scale of S. */
  double[] assetWeights() {
    double[] weights = new double[order()];
    Arrays.setAll(weights, i -> problem.assetWeight(i) / Math.sqrt(meanWeight));
    return weights;
  }

  double weight(int i, int j) {
    return i == j || Double.isNaN(problem.matrix().get(i, j)) ? 0 : givenWeight(i, j) / meanWeight;
  }

  double target(int i, int j) {
    return i == j ? 0 : scaled(problem.matrix().get(i, j));
  }

  /** Copies column j of G₀, from the diagonal down, into the same places of the array. */
  void readTarget(int j, double[] column) {
    problem.matrix().readLowerColumn(j, column);
    column[j] = 0;
    for (int i = j + 1; i < column.length; i++) {
      column[i] = scaled(column[i]);
    }
  }

  /** Overwrites both triangles of a working matrix with G₀. */
  void copyTargetTo(Matrix matrix) {
    double[] column = new double[order()];
    for (int j = 0; j < column.length; j++) {
      readTarget(j, column);
      matrix.writeColumn(j, j, column);
    }
    matrix.mirrorLower();
  }

  private double scaled(double entry) {
    return Double.isNaN(entry) ? 0 : entry * targetScale;
  }

  private double givenWeight(int i, int j) {
    double h = problem.entryWeight(i, j);
    return problem.assetWeight(i) * problem.assetWeight(j) * h * h;
  }
}
