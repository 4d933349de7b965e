package org.qsdp.check;

import java.util.Arrays;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The lower bound that any Z ⪰ 0 gives an NCM problem. Every feasible X has Z•(X − τI) ≥ 0, so
 *
 * <pre>d = min ½ Σ S (X̂ − G)² − Z•(X̂ − τI)  ≤  the optimum,</pre>
 *
 * where X̂ meets the entrywise constraints alone. Each entry then has its own minimiser: G + Z / S,
 * clipped to its bounds and to ±(1 − τ).
 */
final class LagrangianBound {
  private final NcmProblem problem;
  private final double reach;

  private double constant;
  private double varying;
  private double objective;
  private double leastWeight = Double.POSITIVE_INFINITY;

  /** Sums the bound as if Z were semidefinite, and the objective of X beside it. */
  LagrangianBound(NcmProblem problem, SymmetricMatrix xs, SymmetricMatrix zs) {
    this.problem = problem;
    reach = 1 - problem.minEigenvalue();
    int n = problem.order();
    double[] g = new double[n];
    double[] s = new double[n];
    double[] x = new double[n];
    double[] z = new double[n];
    Arrays.fill(s, 1);
    boolean weighted = problem.hasAssetWeights() || problem.hasEntryWeights();
    for (int j = 0; j < n; j++) {
      problem.matrix().readLowerColumn(j, g);
      xs.readLowerColumn(j, x);
      zs.readLowerColumn(j, z);
      for (int i = j; weighted && i < n; i++) {
        s[i] = problem.squaredWeight(i, j);
      }
      constant += halfSquare(s[j], 1 - g[j]);
      varying -= reach * z[j];
      addColumn(j, g, s, x, z);
    }
  }

  /** The part of p, and of d, from the entries that cannot move. */
  double constant() {
    return constant;
  }

  /** d less that constant. */
  double varying() {
    return varying;
  }

  /** p less that constant. */
  double objective() {
    return objective;
  }

  /** The least positive √S on an entry that can move, or 1 if there is none. */
  double leastRootWeight() {
    return Double.isInfinite(leastWeight) ? 1 : Math.sqrt(leastWeight);
  }

  /** Adds the entries below the diagonal, each for its mirror image too. */
  private void addColumn(int j, double[] g, double[] s, double[] x, double[] z) {
    boolean constrained = problem.isConstrained();
    double bound = 0;
    double attained = 0;
    for (int i = j + 1; i < g.length; i++) {
      double low = -reach;
      double high = reach;
      if (constrained) {
        double pinned = problem.pinned(i, j);
        if (!Double.isNaN(pinned)) {
          constant += 2 * halfSquare(s[i], pinned - g[i]);
          bound -= z[i] * pinned;
          continue;
        }
        low = Math.max(low, problem.lower(i, j));
        high = Math.min(high, problem.upper(i, j));
      }
      if (s[i] == 0 || Double.isNaN(g[i])) {
        bound -= z[i] * (z[i] > 0 ? high : low);
        continue;
      }
      // Under a heavy weight the move is below the rounding of G + move, so it is used as it is.
      double move = z[i] / s[i];
      double best = g[i] + move;
      if (best < low || best > high) {
        best = best < low ? low : high;
        move = best - g[i];
      }
      bound += s[i] * move * move / 2 - z[i] * best;
      attained += s[i] * (x[i] - g[i]) * (x[i] - g[i]);
      if (s[i] < leastWeight) {
        leastWeight = s[i];
      }
    }
    varying += 2 * bound;
    objective += attained;
  }

  private static double halfSquare(double weight, double change) {
    return Double.isNaN(change) ? 0 : weight * change * change / 2;
  }
}
