package org.qsdp.job.repair.estimate;

import java.util.List;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The Pearson correlation of every pair of series, over the days that both have.
 *
 * <p>With R the deviations (days × assets, 0 where missing) and M the 0/1 mask of the days present,
 * four products give every sum that is needed: the counts MᵀM, the sums RᵀM, the squares (R ∘ R)ᵀM
 * and the cross products RᵀR.
 *
 * @param correlations NaN where a pair has too few common days, or one of it is constant on them
 * @param overlaps the number of common days
 */
public record PairwiseCorrelation(SymmetricMatrix correlations, SymmetricMatrix overlaps) {
  /** Where Σr² − (Σr)²/k is below this share of Σr², it has lost too many digits. */
  private static final double CANCELLATION = 1e-3;

  public static PairwiseCorrelation of(List<Series> series, int minOverlap, Kernels kernels) {
    int n = series.size();
    int days = series.get(0).days();
    Matrix deviations = kernels.matrix(days, n);
    Matrix mask = kernels.matrix(days, n);
    double[] present = new double[days];
    for (int j = 0; j < n; j++) {
      for (int day = 0; day < days; day++) {
        present[day] = series.get(j).has(day) ? 1 : 0;
      }
      mask.writeColumn(j, present);
      deviations.writeColumn(j, series.get(j).deviations());
    }

    Matrix cross = kernels.matrix(n, n);
    kernels.rankUpdate(1, mask.t(), 0, cross);
    SymmetricMatrix overlaps = SymmetricMatrix.ofLower(cross);
    kernels.rankUpdate(1, deviations.t(), 0, cross);
    Matrix sums = kernels.matrix(n, n);
    kernels.multiply(deviations.t(), mask, sums);
    Matrix squares = kernels.matrix(n, n);
    deviations.entrywiseProduct(deviations, deviations);
    kernels.multiply(deviations.t(), mask, squares);

    Moments moments = new Moments(series, overlaps, sums, squares, cross);
    SymmetricMatrix correlations =
        SymmetricMatrix.of(
            n,
            (i, j) ->
                i == j ? 1 : overlaps.get(i, j) < minOverlap ? Double.NaN : moments.pearson(i, j));
    return new PairwiseCorrelation(correlations, overlaps);
  }

  /** Entry (i, j) of the sums and of the squares is over series i, on the days that j has too. */
  private record Moments(
      List<Series> series, SymmetricMatrix counts, Matrix sums, Matrix squares, Matrix cross) {
    double pearson(int i, int j) {
      double variances = variation(i, j) * variation(j, i);
      if (Double.isNaN(variances)) {
        return twoPass(series.get(i), series.get(j));
      }
      double covariance = cross.get(i, j) - sums.get(i, j) * sums.get(j, i) / counts.get(i, j);
      return withinOne(covariance / Math.sqrt(variances));
    }

    /** Σ(r − mean)² of series i on the common days, or NaN where rounding could dominate it. */
    private double variation(int i, int j) {
      double count = counts.get(i, j);
      double sum = sums.get(i, j);
      double square = squares.get(i, j);
      double variation = square - sum * sum / count;
      double noise = Series.ROUNDING * (1 + 1 / series.get(i).scale());
      boolean sound = variation > CANCELLATION * square && variation > count * noise * noise;
      return sound ? variation : Double.NaN;
    }
  }

  /** The careful way for one pair: centre both series on their common days first. */
  private static double twoPass(Series first, Series second) {
    Series left = first.onDaysOf(second);
    Series right = second.onDaysOf(first);
    if (left.isConstant() || right.isConstant()) {
      return Double.NaN;
    }
    double[] x = left.deviations();
    double[] y = right.deviations();
    return withinOne(Vectors.dot(x, y) / Math.sqrt(Vectors.dot(x, x) * Vectors.dot(y, y)));
  }

  private static double withinOne(double correlation) {
    return Math.max(-1, Math.min(1, correlation));
  }
}
