package org.qsdp.hkm;

import org.qsdp.hkm.newton.Iterate;

/** What a run is to bring within the tolerance. */
@FunctionalInterface
public interface Goal {
  double error(Iterate point);

  /** The relative residual that the goal needs, which may be finer than the tolerance. */
  default double residual(double wanted) {
    return wanted;
  }

  /** An X•Z that is surely small enough. Going further would only spoil the conditioning. */
  default double sufficientGap(Iterate.Measures measures, double tolerance) {
    return 0;
  }

  /** The margin covers rounding that differs in the checker. */
  static boolean meets(double error, double tolerance) {
    return error <= 0.95 * tolerance;
  }

  /** A solution of (P). */
  record Optimum() implements Goal {
    /** X•Z counts too, with less weight, since infeasibility can cancel it in the gap. */
    @Override
    public double error(Iterate point) {
      Iterate.Measures measures = point.measures();
      double complementarity = measures.complementarity() / measures.objectiveSize();
      double gap = Math.max(measures.relativeGap(), complementarity / 10);
      return Math.max(gap, measures.worstResidual());
    }

    @Override
    public double sufficientGap(Iterate.Measures measures, double tolerance) {
      return 0.4 * tolerance * measures.objectiveSize();
    }
  }
}
