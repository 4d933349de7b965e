package org.qsdp.solve.structured;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;
import org.qsdp.problem.SymmetricMatrix.Entries;

/**
 * Groups of variables whose correlations are held at ±1. Their rows must round to the same numbers,
 * up to sign, since any difference makes the matrix indefinite.
 */
final class PeggedVariables {
  /** The first variable of each variable's group. */
  private final int[] first;

  /** Each variable's correlation with that one. */
  private final double[] signs;

  PeggedVariables(NcmProblem problem) {
    int n = problem.order();
    first = IntStream.range(0, n).toArray();
    signs = new double[n];
    Arrays.fill(signs, 1);
    for (int j = 0; j < n && (problem.hasFixed() || problem.hasBounds()); j++) {
      for (int i = j + 1; i < n; i++) {
        double sign = peg(problem, i, j);
        if (sign != 0 && first[i] != first[j]) {
          merge(first[i], first[j], sign * signs[i] * signs[j]);
        }
      }
    }
  }

  boolean isEmpty() {
    return IntStream.range(0, first.length).allMatch(i -> first[i] == i);
  }

  /** The matrix with one row for each group, whose entries meet the limits of all its members. */
  SymmetricMatrix equalise(SymmetricMatrix x, Entries lowest, Entries highest) {
    int n = x.order();
    if (isEmpty()) {
      return x;
    }
    double[][] shared = x.toArray();
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        int a = first[i];
        int b = first[j];
        if (a != b) {
          double sign = signs[i] * signs[j];
          double own = Math.min(Math.max(sign * shared[a][b], lowest.at(i, j)), highest.at(i, j));
          shared[a][b] = sign * own;
          shared[b][a] = sign * own;
        }
      }
    }
    // Adding 0 turns −0 into 0.
    return SymmetricMatrix.of(n, (i, j) -> signs[i] * signs[j] * shared[first[i]][first[j]] + 0.0);
  }

  /** ±1 where the constraints leave the entry no other value, else 0. */
  private static double peg(NcmProblem problem, int i, int j) {
    double pinned = problem.pinned(i, j);
    if (pinned == 1 || problem.lower(i, j) == 1) {
      return 1;
    }
    return pinned == -1 || problem.upper(i, j) == -1 ? -1 : 0;
  }

  private void merge(int a, int b, double sign) {
    for (int i = 0; i < first.length; i++) {
      if (first[i] == Math.max(a, b)) {
        first[i] = Math.min(a, b);
        signs[i] *= sign;
      }
    }
  }
}
