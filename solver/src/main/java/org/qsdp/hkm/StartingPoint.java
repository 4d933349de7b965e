package org.qsdp.hkm;

import java.util.Arrays;
import org.qsdp.hkm.newton.Iterate;
import org.qsdp.hkm.newton.StandardForm;

/**
 * X = ξI and Z = ηI, with y = 0. An infeasible method converges best from a point that dominates
 * the solution, and a factor of 100 too much costs about one iteration. So ξ and η overestimate the
 * sizes that the data suggest. They follow the units of b and C, and neither changes when a
 * constraint is rescaled. Where some ξI is feasible, a linear problem starts there instead.
 */
final class StartingPoint {
  /**
   * Without a strictly feasible X, an accurate y may be far larger than C, and is best reached
   * early. With a quadratic part the first step adds Q(X) to Z, which is margin enough.
   */
  private static final double DUAL_MARGIN = 1000;

  /** A strictly feasible X keeps y bounded, so a far smaller margin is enough. */
  private static final int FEASIBLE_DUAL_MARGIN = 10;

  /** Demands on ξ that differ by less than this fraction differ by rounding. */
  private static final double ROUNDING = 1e-12;

  /** The rows show only a lower bound on the size of X. */
  private static final int PRIMAL_MARGIN = 10;

  /** A search for a central point starts with μ at least this many times its target. */
  private static final int ABOVE_FINAL_MU = 1000;

  private StartingPoint() {}

  /** Moves the iterate here, with μ well above the one at which the run is to end. */
  static void set(Iterate point, double finalMu) {
    StandardForm model = point.model;
    double feasible = model.terms == 0 && finalMu == 0 ? feasibleMultiple(point) : 0;
    double xi = feasible > 0 ? feasible : PRIMAL_MARGIN * model.order * primalSize(point);
    double margin = feasible > 0 ? FEASIBLE_DUAL_MARGIN : model.terms == 0 ? DUAL_MARGIN : 1;
    double eta = margin * point.units.dual() / Math.sqrt(model.order);
    double lift = Math.max(1, Math.sqrt(ABOVE_FINAL_MU * finalMu / (xi * eta)));
    point.x.clear();
    point.x.addToDiagonal(lift * xi);
    point.z.clear();
    point.z.addToDiagonal(lift * eta);
    Arrays.fill(point.v, 0);
    point.measure();
  }

  /**
   * The ξ > 0 for which ξI meets every constraint, or else 0. Constraints on the trace or the
   * diagonal often leave one. It overwrites X.
   */
  private static double feasibleMultiple(Iterate point) {
    point.x.clear();
    point.x.addToDiagonal(1);
    double[] traces = point.model.apply(point.x);
    double xi = 0;
    for (int i = 0; i < traces.length; i++) {
      double b = point.model.rightSides[i];
      xi = xi == 0 && traces[i] != 0 ? b / traces[i] : xi;
      if (Math.abs(b - xi * traces[i]) > ROUNDING * Math.abs(b) || (traces[i] != 0 && xi <= 0)) {
        return 0;
      }
    }
    return xi;
  }

  /** What the rows ask of X, or else its unit. */
  private static double primalSize(Iterate point) {
    double size = point.model.largestRatio(0, point.model.rows);
    return size > 0 ? size : point.units.primal();
  }
}
