package org.qsdp.hkm;

import org.qsdp.hkm.newton.Iterate;

/** What a run is to bring within the tolerance. */
@FunctionalInterface
public interface Goal {
  /** The share of the tolerance that a run uses. The rest covers the checker's other rounding. */
  double SHARE_OF_TOLERANCE = 0.95;

  /** How far the point is from the goal, on the scale of the tolerance. */
  double error(Iterate point);

  /** The relative residual that the goal needs, which may be finer than the tolerance. */
  default double residual(double wanted) {
    return wanted;
  }

  /** An X•Z that is surely small enough. Going further would only spoil the conditioning. */
  default double sufficientGap(Iterate.Measures measures, double tolerance) {
    return 0;
  }

  /** Whether a run may stop at this error. */
  static boolean meets(double error, double tolerance) {
    return error <= SHARE_OF_TOLERANCE * tolerance;
  }

  /** A solution of (P). */
  record Optimum() implements Goal {
    /** X•Z counts too, with this much slack, since infeasibility can cancel it in the gap. */
    private static final double COMPLEMENTARITY_SLACK = 10;

    /** The last step aims at this share of the tolerance, as it lands somewhat above its aim. */
    private static final double FINAL_GAP = 0.4;

    @Override
    public double error(Iterate point) {
      Iterate.Measures measures = point.measures();
      double complementarity = measures.complementarity() / measures.objectiveSize();
      double gap = Math.max(measures.relativeGap(), complementarity / COMPLEMENTARITY_SLACK);
      return Math.max(gap, measures.worstResidual());
    }

    @Override
    public double sufficientGap(Iterate.Measures measures, double tolerance) {
      return FINAL_GAP * tolerance * measures.objectiveSize();
    }
  }
}
