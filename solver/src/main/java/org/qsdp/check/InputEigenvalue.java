package org.qsdp.check;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The smallest eigenvalue of G, with the identity in its unknown entries, from that of a completion
 * X. Where few entries were filled, this costs a fraction of a decomposition.
 */
public final class InputEigenvalue {
  /** Below this order a decomposition costs no more. */
  private static final int LEAST_ORDER = 100;

  /** After a larger shift, Lanczos's method would be slow to tell the eigenvalues apart. */
  private static final double LARGEST_SHIFT = 2;

  private InputEigenvalue() {}

  /** Empty where a decomposition is the better way. X is definite, with this least eigenvalue. */
  public static OptionalDouble beside(
      SymmetricMatrix g, SymmetricMatrix x, double ofX, Kernels kernels) {
    int n = g.order();
    if (n < LEAST_ORDER) {
      return OptionalDouble.empty();
    }
    SymmetricMatrix filled = SymmetricMatrix.ofColumns(n, (j, column) -> readFilled(g, j, column));
    // By Weyl and Gershgorin, no eigenvalue of G lies further than this below those of X.
    double reach = largestRowSum(filled, x);
    if (reach == 0) {
      return OptionalDouble.of(ofX);
    }
    OptionalDouble positive = SmallestEigenvalue.above(0, filled, kernels);
    return positive.isEmpty() && reach <= LARGEST_SHIFT
        ? SmallestEigenvalue.above(-reach, filled, kernels)
        : positive;
  }

  /** Reads column j from the diagonal down, with the identity in its unknown entries. */
  static void readFilled(SymmetricMatrix g, int j, double[] column) {
    g.readLowerColumn(j, column);
    for (int i = j; i < column.length; i++) {
      column[i] = !Double.isNaN(column[i]) ? column[i] : i == j ? 1 : 0;
    }
  }

  /** The largest row sum of |A − B|. */
  private static double largestRowSum(SymmetricMatrix a, SymmetricMatrix b) {
    int n = a.order();
    double[] sums = new double[n];
    double[] left = new double[n];
    double[] right = new double[n];
    for (int j = 0; j < n; j++) {
      a.readLowerColumn(j, left);
      b.readLowerColumn(j, right);
      for (int i = j; i < n; i++) {
        if (left[i] != right[i]) {
          double size = Math.abs(left[i] - right[i]);
          sums[i] += size;
          sums[j] += i == j ? 0 : size;
        }
      }
    }
    return Arrays.stream(sums).max().orElse(0);
  }
}
