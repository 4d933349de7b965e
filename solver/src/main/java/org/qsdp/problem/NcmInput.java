package org.qsdp.problem;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The matrix G of an NCM problem, made symmetric, and what was noticed on the way. */
record NcmInput(SymmetricMatrix matrix, boolean hasUnknowns, @Nullable Asymmetry asymmetry) {
  /** Differences below this, relative to the entries' scale, come from rounding on output. */
  private static final double ROUNDING = 1e-6;

  private static final double FAR_FROM_ONE = 1e-3;

  /** The pair of mirror images that differ most. */
  record Asymmetry(int row, int column, double entry, double mirror) {}

  static NcmInput of(SymmetricMatrix matrix) {
    int n = matrix.order();
    if (n == 0) {
      throw new InvalidProblemException("The matrix is empty.");
    }
    boolean unknowns = false;
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      matrix.readLowerColumn(j, column);
      for (int i = j; i < n; i++) {
        if (!Double.isFinite(column[i])) {
          if (Double.isInfinite(column[i])) {
            throw infinite(i, j);
          }
          unknowns |= i != j;
        }
      }
    }
    return new NcmInput(matrix, unknowns, null);
  }

  /** Merges the two triangles of a square array. */
  static NcmInput of(int n, SymmetricMatrix.Entries square) {
    Merger merger = new Merger(square);
    NcmInput merged = of(SymmetricMatrix.of(n, merger));
    return new NcmInput(merged.matrix, merged.hasUnknowns, merger.worst);
  }

  Optional<String> asymmetryWarning(NcmRules rules) {
    if (asymmetry == null) {
      return Optional.empty();
    }
    return Optional.of(
        "The matrix is not symmetric and was averaged with its transpose: %s is %s, but %s is %s."
            .concat(
                " If one triangle holds something else, such as p-values, use --triangle lower or"
                    + " --triangle upper.")
            .formatted(
                rules.entry(asymmetry.row, asymmetry.column), asymmetry.entry,
                rules.entry(asymmetry.column, asymmetry.row), asymmetry.mirror));
  }

  Optional<String> diagonalWarning(NcmRules rules) {
    for (int i = 0; i < matrix.order(); i++) {
      if (Math.abs(matrix.get(i, i) - 1) > FAR_FROM_ONE) {
        return Optional.of(
            "The diagonal is not 1: %s is %s. If this is a covariance matrix, use --covariance."
                .formatted(rules.entry(i, i), matrix.get(i, i)));
      }
    }
    return Optional.empty();
  }

  private static InvalidProblemException infinite(int row, int column) {
    return new InvalidProblemException(
        "The matrix is infinite at entry (" + (row + 1) + ", " + (column + 1) + ").");
  }

  private static final class Merger implements SymmetricMatrix.Entries {
    private final SymmetricMatrix.Entries square;
    private double largest = ROUNDING;
    private @Nullable Asymmetry worst;

    Merger(SymmetricMatrix.Entries square) {
      this.square = square;
    }

    @Override
    public double at(int i, int j) {
      double entry = square.at(i, j);
      double mirror = square.at(j, i);
      if (entry != mirror) {
        if (Double.isInfinite(entry) || Double.isInfinite(mirror)) {
          throw Double.isInfinite(entry) ? infinite(i, j) : infinite(j, i);
        }
        double diagonal = Math.sqrt(Math.abs(square.at(i, i) * square.at(j, j)));
        double scale = Math.max(Math.abs(entry), Double.isNaN(diagonal) ? 1 : diagonal);
        double difference = Math.abs(entry - mirror) / scale;
        if (difference > largest) {
          largest = difference;
          worst = new Asymmetry(i, j, entry, mirror);
        }
      }
      return Squares.merge(entry, mirror);
    }
  }
}
