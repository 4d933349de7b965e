package org.qsdp.hkm;

import java.util.Arrays;

/**
 * X = ξI and Z = ηI, with y = 0. An infeasible method converges best from a point that dominates
 * the solution, and a factor of 100 too much costs about one iteration. So ξ and η overestimate the
 * sizes that the data suggest. Neither changes when a constraint is rescaled.
 */
final class StartingPoint {
  private static final double PRIMAL_MARGIN = 10;

  /** Without a strictly feasible X, an accurate y is far larger than C. */
  private static final double DUAL_MARGIN = 1000;

  private StartingPoint() {}

  /** Sets a new iterate to the start, with μ well above the one at which the run is to end. */
  static void set(Iterate point, double finalMu) {
    Model model = point.model;
    double xi = PRIMAL_MARGIN * model.order * primalSize(model);
    double eta = DUAL_MARGIN * model.dualUnit / Math.sqrt(model.order);
    double lift = Math.max(1, Math.sqrt(DUAL_MARGIN * finalMu / (xi * eta)));
    point.x.addToDiagonal(lift * xi);
    point.z.addToDiagonal(lift * eta);
    point.measure();
  }

  /** What the rows ask of X, or more where C pulls against a weak curvature. */
  private static double primalSize(Model model) {
    double steepest = Arrays.stream(model.rowNorms, 0, model.terms).reduce(0, Math::max);
    double pulled = steepest > 0 ? Math.min(1, model.costNorm / (steepest * steepest)) : 0;
    double size = Math.max(model.largestRatio(0, model.rows), pulled);
    return size > 0 ? size : 1;
  }
}
