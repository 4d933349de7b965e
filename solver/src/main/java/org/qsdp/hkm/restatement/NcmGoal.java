package org.qsdp.hkm.restatement;

import java.util.Arrays;
import org.qsdp.hkm.Goal;
import org.qsdp.hkm.newton.Iterate;
import org.qsdp.linalg.Vectors;

/** A solution of an NCM problem, as an iterate of {@link NcmAsQsdp} shows it: distance = ‖w‖. */
record NcmGoal(double tolerance, double lightestTerm) implements Goal {
  /** The hard constraints are met this closely, so that writing them into X keeps it definite. */
  private static final double CONSTRAINT_ERROR = 2e-11;

  /** The distance is right to this many times the tolerance. */
  private static final double DISTANCE_ERROR = 80;

  /**
   * The gap is relative to ½ distance², and not to the objective of (P), which lacks its constant.
   * A gap g also leaves the distance d too large by up to 2g / d, so g must shrink with d. Both are
   * measured against the lightest weight, so that heavy ones hide no error.
   */
  @Override
  public double error(Iterate point) {
    double distance = Vectors.norm(Arrays.copyOf(point.v, point.model.terms));
    double gap = point.measures().complementarity();
    double excess = Math.min(distance, 2 * gap / distance);
    double distanceUnit = Math.max(distance, Math.sqrt(lightestTerm));
    double constraints = Vectors.norm(point.primalError) / CONSTRAINT_ERROR * tolerance;
    return Math.max(
        Math.max(
            2 * gap / (lightestTerm + distance * distance), excess / distanceUnit / DISTANCE_ERROR),
        Math.max(2 * point.measures().worstResidual(), constraints));
  }

  @Override
  public double residual(double wanted) {
    return Math.min(wanted, CONSTRAINT_ERROR);
  }
}
