package org.qsdp.solve.structured;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The numbers that a problem's entries may be printed as. For a covariance matrix it is the
 * covariances that are rounded, and the bounds hold for the correlations of the rounded numbers.
 */
final class DecimalGrid {
  /** Below this, a product with 10ᴰ is exact enough to name the nearest whole number. */
  private static final double SAFE_PRODUCT = 0x1p50;

  private final NcmProblem problem;
  private final NcmProblem correlations;
  private final int decimals;
  private final double scale;
  private final int n;
  private final PeggedVariables pegged;

  /** The standard deviations before and after rounding; all 1 for a correlation matrix. */
  private final double[] deviations;

  private final double[] printedDeviations;

  /** The second problem is the first on the correlation scale. */
  DecimalGrid(NcmProblem problem, NcmProblem correlations) {
    this.problem = problem;
    this.correlations = correlations;
    decimals = problem.decimals().orElseThrow();
    scale = Math.pow(10, decimals);
    n = problem.order();
    pegged = new PeggedVariables(correlations);
    deviations = IntStream.range(0, n).mapToDouble(i -> Math.sqrt(variance(i))).toArray();
    printedDeviations =
        IntStream.range(0, n).mapToDouble(i -> Math.sqrt(nearest(variance(i)))).toArray();
  }

  /** Such as "4 decimals". */
  String name() {
    return decimals + (decimals == 1 ? " decimal" : " decimals");
  }

  /** The largest step between neighbouring numbers, on the correlation scale. */
  double step() {
    double least =
        IntStream.range(0, n).mapToDouble(this::variance).filter(v -> v > 0).min().orElse(1);
    return 1 / scale / least;
  }

  /** The ending of a problem in which one entry already has no number that it could take. */
  Optional<Findings> obstacle() {
    for (int j = 0; j < n; j++) {
      if (deviations[j] > 0 && printedDeviations[j] == 0) {
        String reason = "The variance of %s is %s, which is 0 at %s. Allow more decimals.";
        return Optional.of(
            Findings.without(
                Status.INVALID_INPUT, reason.formatted(problem.name(j), variance(j), name())));
      }
    }
    for (int j = 0; j < n && correlations.hasBounds(); j++) {
      for (int i = j + 1; i < n; i++) {
        if (lowest(i, j) > highest(i, j)) {
          String reason = "No number of %s lies within the bounds of (%s, %s).";
          return Optional.of(
              Findings.without(
                  Status.PRIMAL_INFEASIBLE,
                  reason.formatted(name(), problem.name(j), problem.name(i))));
        }
      }
    }
    return Optional.empty();
  }

  /** The printed form of a correlation matrix: each entry is the nearest number in its bounds. */
  SymmetricMatrix round(SymmetricMatrix.Entries x) {
    SymmetricMatrix rounded = roundEach(x);
    // Pegged covariances are multiples of each other, which the grid does not in general allow.
    return problem.isCovariance()
        ? rounded
        : pegged.equalise(
            rounded,
            (i, j) -> isKept(i, j) ? problem.matrix().get(i, j) : lowest(i, j),
            (i, j) -> isKept(i, j) ? problem.matrix().get(i, j) : highest(i, j));
  }

  private SymmetricMatrix roundEach(SymmetricMatrix.Entries x) {
    boolean bounded = correlations.hasBounds();
    return SymmetricMatrix.of(
        n,
        (i, j) -> {
          if (i == j) {
            return nearest(variance(i));
          }
          double entry = x.at(i, j);
          // An entry that did not move is rounded from the input, which scaling has not touched.
          boolean unmoved =
              isKept(i, j) || (entry != 0 && entry == correlations.matrix().get(i, j));
          double number =
              nearest(unmoved ? problem.matrix().get(i, j) : entry * deviations[i] * deviations[j]);
          return bounded ? Math.min(Math.max(number, lowest(i, j)), highest(i, j)) : number;
        });
  }

  /** Whether a pair is held at ±1. */
  boolean hasPegs() {
    return !pegged.isEmpty();
  }

  /** Whether an entry is fixed at a number that fits. */
  boolean isKept(int i, int j) {
    return problem.isFixed(i, j) && fits(problem.matrix().get(i, j));
  }

  /** The number of fixed pairs that have more decimals, and so cannot be kept. */
  long countUnfitFixed() {
    long count = 0;
    for (int j = 0; j < n && problem.hasFixed(); j++) {
      for (int i = j + 1; i < n; i++) {
        count += problem.isFixed(i, j) && !isKept(i, j) ? 1 : 0;
      }
    }
    return count;
  }

  /** The problem on the correlation scale, with its fixed entries and its bounds on the grid. */
  NcmProblem alignedProblem() {
    NcmProblem aligned = correlations;
    if (countUnfitFixed() > 0) {
      SymmetricMatrix g = correlations.matrix();
      aligned =
          aligned.onCorrelations(
              SymmetricMatrix.of(
                  n,
                  (i, j) ->
                      problem.isFixed(i, j)
                          ? unscaled(nearest(problem.matrix().get(i, j)), i, j)
                          : g.get(i, j)));
    }
    if (correlations.hasBounds()) {
      aligned =
          aligned
              .withLower(SymmetricMatrix.of(n, (i, j) -> unscaled(lowest(i, j), i, j)).toArray())
              .withUpper(SymmetricMatrix.of(n, (i, j) -> unscaled(highest(i, j), i, j)).toArray());
    }
    return aligned;
  }

  private double unscaled(double number, int i, int j) {
    return number == 0 ? 0 : number / deviations[i] / deviations[j];
  }

  private double lowest(int i, int j) {
    return firstFrom(correlations.lower(i, j), i, j);
  }

  private double highest(int i, int j) {
    return 0 - firstFrom(-correlations.upper(i, j), i, j);
  }

  /** The least number whose correlation is at or above the bound. */
  private double firstFrom(double bound, int i, int j) {
    if (bound < -1) {
      return Double.NEGATIVE_INFINITY;
    }
    double number = nearest(bound * printedDeviations[i] * printedDeviations[j]);
    // On a grid as fine as the doubles, the bound must hold however a reader orders the divisions.
    boolean fine = problem.isCovariance() && Math.abs(number) * scale >= SAFE_PRODUCT;
    boolean pinned = correlations.lower(i, j) == correlations.upper(i, j);
    double needed = fine && !pinned ? bound + 4 * Math.ulp(bound) : bound;
    while (number / printedDeviations[i] / printedDeviations[j] < needed) {
      number = nearest(Math.max(number + 1 / scale, Math.nextUp(number)));
    }
    return number;
  }

  private boolean fits(double value) {
    return nearest(value) == value;
  }

  /** The double that the nearest decimal number is read as. It is never −0. */
  private double nearest(double value) {
    return Math.abs(value) * scale < SAFE_PRODUCT
        ? Math.rint(value * scale) / scale + 0.0
        : new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).doubleValue();
  }

  private double variance(int i) {
    return problem.isCovariance() ? problem.matrix().get(i, i) : 1;
  }
}
