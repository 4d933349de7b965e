package org.qsdp.hkm;

/** What a run is to bring within the tolerance. */
@FunctionalInterface
interface Goal {
  /**
   * A solution of (P): the gap and the two residuals. X•Z counts too, with less weight, since
   * infeasibility can cancel it in the gap.
   */
  Goal OPTIMUM =
      point -> {
        Iterate.Measures measures = point.measures();
        double complementarity = measures.complementarity() / measures.objectiveSize();
        double gap = Math.max(measures.relativeGap(), complementarity / 10);
        return Math.max(gap, measures.worstResidual());
      };

  double error(Iterate point);

  /** The relative residual that the goal needs, where that is finer than the tolerance. */
  default double residual(double tolerance) {
    return tolerance;
  }

  /** The margin covers rounding that differs in the checker. */
  static boolean meets(double error, double tolerance) {
    return error <= 0.95 * tolerance;
  }
}
