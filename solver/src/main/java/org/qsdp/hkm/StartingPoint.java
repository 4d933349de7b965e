package org.qsdp.hkm;

import java.util.Arrays;
import org.qsdp.hkm.newton.Iterate;
import org.qsdp.hkm.newton.StandardForm;

/**
 * X = ξI and Z = ηI, with y = 0. An infeasible method converges best from a point that dominates
 * the solution, and a factor of 100 too much costs about one iteration. So ξ and η overestimate the
 * sizes that the data suggest. Neither changes when a constraint is rescaled.
 */
enum StartingPoint {
  /**
   * Without a strictly feasible X, an accurate y may be far larger than C. It is best reached
   * early.
   */
  BOLD(1000),
  /** Where y need not be large, a large start can leave it so, and its rounding then shows. */
  MODEST(1);

  /** The rows show only a lower bound on the size of X. */
  private static final int PRIMAL_MARGIN = 10;

  /** A search for a central point starts with μ at least this many times its target. */
  private static final int ABOVE_FINAL_MU = 1000;

  private final double dualMargin;

  StartingPoint(double dualMargin) {
    this.dualMargin = dualMargin;
  }

  /** With a quadratic part the first step adds Q(X) to Z, which is margin enough. */
  static StartingPoint of(StandardForm model) {
    return model.terms == 0 ? BOLD : MODEST;
  }

  /** Moves the iterate here, with μ well above the one at which the run is to end. */
  void set(Iterate point, double finalMu) {
    StandardForm model = point.model;
    double xi = PRIMAL_MARGIN * model.order * primalSize(model);
    double eta = dualMargin * model.dualUnit / Math.sqrt(model.order);
    double lift = Math.max(1, Math.sqrt(ABOVE_FINAL_MU * finalMu / (xi * eta)));
    point.x.clear();
    point.x.addToDiagonal(lift * xi);
    point.z.clear();
    point.z.addToDiagonal(lift * eta);
    Arrays.fill(point.v, 0);
    point.measure();
  }

  /** What the rows ask of X, or more where C pulls against a weak curvature. */
  private static double primalSize(StandardForm model) {
    double steepest = Arrays.stream(model.rowNorms, 0, model.terms).reduce(0, Math::max);
    double pulled = steepest > 0 ? Math.min(1, model.costNorm / (steepest * steepest)) : 0;
    double size = Math.max(model.largestRatio(0, model.rows), pulled);
    return size > 0 ? size : 1;
  }
}
