package org.qsdp.check.structured;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/** Judges a rounded matrix by its numbers as they are printed. */
public final class RoundingChecker {
  private final NcmProblem problem;
  private final NcmProblem correlations;
  private final Kernels kernels;
  private final double lowest;
  private final int decimals;
  private final double scale;

  /**
   * What the checker found of a valid matrix.
   *
   * @param x the correlations that the printed numbers imply
   */
  public record Verdict(SymmetricMatrix x, Deviation deviation) {}

  /**
   * For a problem that asks for decimals.
   *
   * @param correlations the same problem on the correlation scale
   * @param lowest what the eigenvalues of the correlations must exceed
   */
  public RoundingChecker(
      NcmProblem problem, NcmProblem correlations, Kernels kernels, double lowest) {
    this.problem = problem;
    this.correlations = correlations;
    this.kernels = kernels;
    this.lowest = lowest;
    decimals = problem.decimals().orElseThrow();
    scale = Math.pow(10, decimals);
  }

  /**
   * The verdict, or empty unless the matrix is definite, has no further decimals, meets the bounds
   * and keeps the diagonal and the fixed entries where they fit.
   */
  public Optional<Verdict> check(SymmetricMatrix printed) {
    SymmetricMatrix x = problem.isCovariance() ? correlationsOf(printed) : printed;
    return isDefinite(x) && meetsEntries(printed, x)
        ? Optional.of(new Verdict(x, Deviation.of(correlations, x)))
        : Optional.empty();
  }

  private static SymmetricMatrix correlationsOf(SymmetricMatrix printed) {
    int n = printed.order();
    double[] deviations =
        IntStream.range(0, n).mapToDouble(i -> Math.sqrt(printed.get(i, i))).toArray();
    return SymmetricMatrix.of(
        n,
        (i, j) -> {
          double entry = printed.get(i, j);
          return i == j ? 1 : entry == 0 ? 0 : entry / deviations[i] / deviations[j];
        });
  }

  private boolean isDefinite(SymmetricMatrix x) {
    try (Kernels arena = kernels.nested()) {
      Matrix factor = arena.matrix(x.order(), x.order());
      x.copyLowerTo(factor);
      factor.addToDiagonal(-lowest);
      return arena.cholesky(factor);
    }
  }

  private boolean meetsEntries(SymmetricMatrix printed, SymmetricMatrix x) {
    for (int j = 0; j < x.order(); j++) {
      for (int i = j; i < x.order(); i++) {
        double entry = printed.get(i, j);
        double given = i == j && !problem.isCovariance() ? 1 : problem.matrix().get(i, j);
        boolean kept = (i == j || problem.isFixed(i, j)) && fits(given);
        if (!fits(entry)
            || (kept && entry != given)
            || x.get(i, j) < correlations.lower(i, j)
            || x.get(i, j) > correlations.upper(i, j)) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether the number is what a reader gets from a text with these decimals. */
  private boolean fits(double value) {
    return Math.rint(value * scale) / scale == value
        || new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue() == value;
  }
}
