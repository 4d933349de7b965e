package org.qsdp.hkm.block;

import java.util.SplittableRandom;
import org.qsdp.linalg.Vectors;

/** Estimates the smallest eigenvalue of a symmetric operator from a few products with it. */
final class Lanczos {
  /** out ← A in. */
  interface Operator {
    void apply(double[] in, double[] out);
  }

  /** An estimate that is still too high after this many steps costs only a retreat. */
  private static final int MAX_STEPS = 60;

  /** The estimate has settled when this many steps have hardly moved it. */
  private static final int QUIET_STEPS = 4;

  /** A Ritz value is bisected at least this often, so that its error does not hide a drift. */
  private static final int MIN_BISECTIONS = 20;

  /** More bisections than a double has bits change nothing. */
  private static final int MAX_BISECTIONS = 60;

  /** A Ritz value's relative error, well below that of any step length. */
  private static final double RITZ_ACCURACY = 1e-5;

  /** Far above the ceiling, an estimate may still drift by this share of its distance from it. */
  private static final double SAFE_DRIFT = 0.1;

  /** A new vector this short shows an invariant subspace, whose Ritz values are exact. */
  private static final double BREAKDOWN = 1e-10;

  /** Seeded, so that a solve can be repeated bit for bit. */
  private final SplittableRandom random = new SplittableRandom(1);

  private final double[][] basis;
  private final double[] diagonal = new double[MAX_STEPS];
  private final double[] offDiagonal = new double[MAX_STEPS];
  private final double[] estimates = new double[MAX_STEPS];

  Lanczos(int order) {
    basis = new double[Math.min(order, MAX_STEPS) + 1][order];
  }

  /** The smallest eigenvalue or the negative ceiling, whichever is lower. */
  double smallestEigenvalue(Operator operator, double ceiling, double accuracy) {
    for (int i = 0; i < basis[0].length; i++) {
      basis[0][i] = random.nextDouble() - 0.5;
    }
    Vectors.scale(1 / Vectors.norm(basis[0]), basis[0], basis[0]);
    for (int k = 0; ; k++) {
      extend(operator, k);
      double estimate = smallestRitzValue(k + 1);
      if (!Double.isFinite(estimate)) {
        return Double.NEGATIVE_INFINITY;
      }
      estimates[k] = estimate;
      double scale = -Math.min(estimate, ceiling);
      double drift = k < QUIET_STEPS ? Double.MAX_VALUE : estimates[k - QUIET_STEPS] - estimate;

      boolean settled = drift <= Math.max(accuracy * scale, SAFE_DRIFT * (estimate - ceiling));
      if (settled || offDiagonal[k] <= BREAKDOWN * scale || k + 2 == basis.length) {
        return -scale;
      }
    }
  }

  /** Adds vector k + 1 to the basis, orthogonal to all before it. */
  private void extend(Operator operator, int k) {
    double[] next = basis[k + 1];
    operator.apply(basis[k], next);
    diagonal[k] = Vectors.dot(next, basis[k]);
    for (int j = k; j >= 0; j--) {
      Vectors.addScaled(-Vectors.dot(next, basis[j]), basis[j], next);
    }
    offDiagonal[k] = Vectors.norm(next);
    Vectors.scale(1 / offDiagonal[k], next, next);
  }

  /** Bisects between the last estimate and the farthest that one more row can move it. */
  private double smallestRitzValue(int size) {
    if (size == 1) {
      return diagonal[0];
    }
    double above = Math.min(estimates[size - 2], diagonal[size - 1]);
    double below = above - offDiagonal[size - 2];
    for (int k = 0;
        k < MIN_BISECTIONS
            || (k < MAX_BISECTIONS && above - below > RITZ_ACCURACY * Math.abs(below));
        k++) {
      double middle = (above + below) / 2;
      if (isBelowSpectrum(middle, size)) {
        below = middle;
      } else {
        above = middle;
      }
    }
    return below;
  }

  /** Whether the tridiagonal matrix less this shift has positive pivots. */
  private boolean isBelowSpectrum(double shift, int size) {
    double pivot = diagonal[0] - shift;
    for (int i = 1; i < size && pivot > 0; i++) {
      pivot = diagonal[i] - shift - offDiagonal[i - 1] * offDiagonal[i - 1] / pivot;
    }
    return pivot > 0;
  }
}
