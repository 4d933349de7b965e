package org.qsdp.job.embed;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.qsdp.problem.InvalidProblemException;
import org.qsdp.problem.NcmProblem;

/** The options of an NCM problem that take a number for each asset or entry, row by row. */
public enum ArrayOption {
  ASSET_WEIGHTS,
  ENTRY_WEIGHTS,
  FIXED,
  LOWER,
  UPPER,
  SHRINK;

  /**
   * The option with this key.
   *
   * @throws InvalidProblemException if there is none
   */
  static ArrayOption named(String key) {
    for (ArrayOption option : values()) {
      if (option.key().equals(key)) {
        return option;
      }
    }
    throw new InvalidProblemException(
        Arrays.stream(values())
            .map(ArrayOption::key)
            .collect(
                Collectors.joining(
                    ", ", "The option \"" + key + "\" takes no array. These do: labels, ", ".")));
  }

  /** The name, which is also a key of problem files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  NcmProblem apply(NcmProblem problem, double[] values) {
    int n = problem.order();
    return switch (this) {
      case ASSET_WEIGHTS -> problem.withAssetWeights(values);
      case ENTRY_WEIGHTS -> problem.withEntryWeights(rows(n, values));
      case FIXED -> problem.withFixed(flags(rows(n, values)));
      case LOWER -> problem.withLower(rows(n, values));
      case UPPER -> problem.withUpper(rows(n, values));
      case SHRINK -> problem.withShrink(rows(n, values));
    };
  }

  private double[][] rows(int n, double[] values) {
    if (values.length != (long) n * n) {
      throw new InvalidProblemException(
          "%s has %s entries, but the matrix has %s × %s.".formatted(key(), values.length, n, n));
    }
    double[][] rows = new double[n][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(values, i * n, (i + 1) * n));
    return rows;
  }

  private static boolean[][] flags(double[][] rows) {
    boolean[][] flags = new boolean[rows.length][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        double flag = rows[i][j];
        if (flag != 0 && flag != 1 && !Double.isNaN(flag)) {
          throw new InvalidProblemException(
              "fixed has %s in row %s, column %s. It takes true and false, or 1 and 0; the values to keep are those of the matrix."
                  .formatted(flag, i + 1, j + 1));
        }
        flags[i][j] = flag == 1;
      }
    }
    return flags;
  }
}
