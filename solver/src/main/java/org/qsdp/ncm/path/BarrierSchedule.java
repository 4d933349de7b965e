package org.qsdp.ncm.path;

import org.qsdp.ncm.AcceptanceCheck;
import org.qsdp.ncm.Points;

/** The policy of the recentred method: the next μ, when the anchor moves, and when to stop. */
final class BarrierSchedule {
  /** Below this t grows at every move of the anchor, and above it only while progress is slow. */
  private static final double EASY_T = 50;

  private static final double LARGEST_T = 1e12;

  /** Rounding leaves X̂ with an error of ε‖Ẑ‖, and Ẑ grows with t. */
  private static final double LARGEST_Z = 1e6;

  private final ConstrainedEntries equations;
  private final int complementaryPairs;
  private double tolerance;

  /** The last Newton decrement over the squared error, which predicts the next decrement. */
  private double curvature;

  private double lastDrift = Double.POSITIVE_INFINITY;
  private boolean lastStepCut;
  private boolean justMoved;
  private boolean polishDue;

  BarrierSchedule(ConstrainedEntries equations, double tolerance) {
    this.equations = equations;
    this.tolerance = tolerance;
    complementaryPairs = equations.n + 2 * equations.bounded.length;
  }

  /** Z is as large as the entries of G, and μ has to match it for X to start near the identity. */
  double firstMu() {
    return 0.1 + 2 * Math.max(0, Points.largestOffDiagonal(equations.problem.matrix()) - 1);
  }

  boolean isMet(Residuals at) {
    return at.worst() <= tolerance && at.gap <= gapGoal(at);
  }

  /** The checker refused a point that met the method's own measures. */
  void refused(AcceptanceCheck.Ruling ruling, Residuals at) {
    if (ruling == AcceptanceCheck.Ruling.INACCURATE) {
      tolerance /= 10;
    } else {
      // X is right but noisy. A smaller t takes the noise out, and cannot raise the drift.
      polishDue = at.iterate.t() > 10 && at.largestZ() > 100;
    }
  }

  /** The anchor moves once the inner error is below the move, but never twice in a row. */
  boolean shouldMoveAnchor(Residuals at) {
    justMoved = polishDue || (!justMoved && at.error < at.drift && at.drift > tolerance);
    return justMoved;
  }

  /** The factor on t for that move. A large t hastens the anchor, but worsens the Schur system. */
  double growth(Residuals at) {
    double t = at.iterate.t();
    if (polishDue) {
      polishDue = false;
      return Math.max(1 / t, 10 / at.largestZ());
    }
    boolean slow = at.drift > 0.7 * lastDrift;
    lastDrift = at.drift;
    return t < EASY_T || slow ? Math.min(3, Math.min(LARGEST_T / t, LARGEST_Z / at.largestZ())) : 1;
  }

  /**
   * μ falls as fast as the error, but no further than any of the parts of the gap that lag. It
   * waits while steps are cut short.
   */
  double nextMu(Residuals at) {
    double mu = at.iterate.mu();
    double t = at.iterate.t();
    double followed = lastStepCut && at.error > 0.1 ? mu : mu / 2 * Math.min(1, at.error);
    double decrement = 0.05 * curvature * at.error * at.error / complementaryPairs;
    double bounds = 0.1 * at.boundGap / Math.max(1, 2 * equations.bounded.length);
    double anchor =
        equations.scaling.isProximal() ? 0.01 * t * at.worst() * Math.min(1, at.worst()) : 0;
    double wanted = Math.max(Math.max(followed, decrement), Math.max(bounds, anchor));
    return Math.max(Math.min(mu, wanted), t * gapGoal(at) / (2 * complementaryPairs));
  }

  /** The relative residual to which the Schur system is solved. */
  double forcing(Residuals at) {
    return equations.scaling.isProximal() ? 0.05 : Math.min(1e-2, Math.max(at.error, 1e-4));
  }

  void stepTaken(Residuals from, Direction direction, LineSearch.Step step) {
    lastStepCut = step.cuts() > 1;
    curvature = from.error > 0 ? direction.slope / (from.error * from.error) : 0;
  }

  /** The gap moves the distance by gap / distance, so a nearly valid G needs a smaller one. */
  private double gapGoal(Residuals at) {
    return tolerance / 2 * Math.max(at.distance, 1e-6);
  }
}
