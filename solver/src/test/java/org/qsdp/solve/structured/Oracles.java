package org.qsdp.solve.structured;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import org.qsdp.Solver;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution;
import org.qsdp.problem.SymmetricMatrix;

/** Slow and plain ways to the same answers, which use nothing of the solver. */
public final class Oracles {
  private Oracles() {}

  static Solution solve(NcmProblem problem) {
    return Solver.withDefaults().solve(problem);
  }

  static double distance(Solution solution) {
    return solution.repair().orElseThrow().distance();
  }

  /** A unit diagonal, and these entries above it, row by row. */
  public static double[][] upperTriangle(double... entries) {
    int n = (int) Math.round(0.5 + Math.sqrt(0.25 + 2 * entries.length));
    return SymmetricMatrix.of(
            n, (i, j) -> i == j ? 1 : entries[j * (2 * n - j - 1) / 2 + i - j - 1])
        .toArray();
  }

  /** FFᵀ with a unit diagonal. */
  public static double[][] model(double[][] f) {
    return SymmetricMatrix.of(f.length, (i, j) -> i == j ? 1 : dot(f[i], f[j])).toArray();
  }

  /** Rows in random directions, with lengths between the two. */
  public static double[][] randomLoadings(
      int n, int k, double shortest, double longest, Random random) {
    double[][] f = new double[n][k];
    for (double[] row : f) {
      Arrays.setAll(row, c -> random.nextGaussian());
      scale(
          row, (shortest + random.nextDouble() * (longest - shortest)) / Math.sqrt(dot(row, row)));
    }
    return f;
  }

  /** The weighted distance over the known entries. */
  public static double distance(NcmProblem problem, double[][] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        sum += weight(problem, i, j) * Math.pow(x[i][j] - known(problem, i, j), 2);
      }
    }
    return Math.sqrt(sum);
  }

  /** The least distance that row-by-row majorisation reaches from this many random starts. */
  public static double bestOfStarts(NcmProblem problem, int starts, Random random) {
    int n = problem.order();
    int k = problem.shape().loadings();
    double radius = Math.sqrt(1 - problem.minEigenvalue());
    double best = Double.POSITIVE_INFINITY;
    for (int start = 0; start < starts; start++) {
      double[][] f = randomLoadings(n, k, radius, radius, random);
      for (int update = 0; update < 300 * n; update++) {
        int i = update % n;
        double[] step = new double[k];
        double curvature = 1e-300;
        for (int j = 0; j < n; j++) {
          double s = i == j ? 0 : weight(problem, i, j);
          double miss = known(problem, i, j) - dot(f[i], f[j]);
          curvature += s * dot(f[j], f[j]);
          for (int c = 0; c < k; c++) {
            step[c] += s * miss * f[j][c];
          }
        }
        for (int c = 0; c < k; c++) {
          step[c] = f[i][c] + step[c] / curvature;
        }
        double length = Math.sqrt(dot(step, step));
        if (length > 0) {
          scale(step, problem.rank().isPresent() || length > radius ? radius / length : 1);
          f[i] = step;
        }
      }
      best = Math.min(best, distance(problem, model(f)));
    }
    return best;
  }

  /** Whether every pivot of A − shift I is positive, by Gaussian elimination. */
  static boolean isDefinite(double[][] matrix, double shift) {
    double[][] a = Arrays.stream(matrix).map(double[]::clone).toArray(double[][]::new);
    for (int p = 0; p < a.length; p++) {
      double pivot = a[p][p] - shift;
      if (!(pivot > 0)) {
        return false;
      }
      for (int i = p + 1; i < a.length; i++) {
        for (int j = p + 1; j < a.length; j++) {
          a[i][j] -= a[i][p] * a[p][j] / pivot;
        }
      }
    }
    return true;
  }

  /** The same without any rounding, for X − floor Diag(X) as printed, by Bareiss's elimination. */
  static boolean isDefiniteAsPrinted(double[][] x, double floor) {
    int n = x.length;
    BigDecimal[][] a = new BigDecimal[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < n; j++) {
        a[i][j] = BigDecimal.valueOf(x[i][j]);
      }
      a[i][i] = a[i][i].multiply(BigDecimal.ONE.subtract(BigDecimal.valueOf(floor)));
    }
    for (int p = 0; p < n; p++) {
      if (a[p][p].signum() <= 0) {
        return false;
      }
      for (int i = p + 1; i < n; i++) {
        for (int j = i; j < n; j++) {
          BigDecimal minor = a[i][j].multiply(a[p][p]).subtract(a[p][i].multiply(a[p][j]));
          a[i][j] = p == 0 ? minor : minor.divide(a[p - 1][p - 1]);
        }
      }
    }
    return true;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int c = 0; c < a.length; c++) {
      sum += a[c] * b[c];
    }
    return sum;
  }

  private static void scale(double[] row, double factor) {
    Arrays.setAll(row, c -> factor * row[c]);
  }

  private static double known(NcmProblem problem, int i, int j) {
    return Double.isNaN(problem.matrix().get(i, j)) ? 0 : problem.matrix().get(i, j);
  }

  private static double weight(NcmProblem problem, int i, int j) {
    return Double.isNaN(problem.matrix().get(i, j))
        ? 0
        : problem.assetWeight(i) * problem.assetWeight(j) * Math.pow(problem.entryWeight(i, j), 2);
  }
}
