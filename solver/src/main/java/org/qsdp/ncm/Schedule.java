package org.qsdp.ncm;

/**
 * Chooses the goals of the recentred method: the next μ, how well to solve for it, when to stop.
 */
final class Schedule {
  static double MU0 = Double.parseDouble(System.getProperty("mu0", "1e-2"));
  static double PF = Double.parseDouble(System.getProperty("pf", "0.05"));
  static double MV = Double.parseDouble(System.getProperty("mv", "0.3"));
  static double GR = Double.parseDouble(System.getProperty("gr", "3"));
  static double TS = Double.parseDouble(System.getProperty("ts", "50"));
  static double SL = Double.parseDouble(System.getProperty("sl", "0.7"));
  static double BS = Double.parseDouble(System.getProperty("bs", "0.1"));
  static double MC = Double.parseDouble(System.getProperty("mc", "1e-2"));
  private static final double LARGEST_T = 1e5;

  private final Equations equations;

  /**
   * The size of the entries of Ĝ beyond those of a correlation matrix. Z, and so μ, scale with it.
   */
  private final double excess;

  private double tolerance;
  private double lastDrift = Double.POSITIVE_INFINITY;
  private boolean justMoved;

  Schedule(Equations equations, double tolerance) {
    this.equations = equations;
    this.tolerance = tolerance;
    excess = Math.max(1, Points.largestOffDiagonal(equations.problem.matrix()));
  }

  double firstMu() {
    return MU0 * excess;
  }

  boolean isMet(Residuals at) {
    return at.worst() <= tolerance && at.gap <= gapGoal(at);
  }

  /** The checker asked for more than the method's own measures did. */
  void tighten() {
    tolerance /= 10;
  }

  /** The anchor moves when the inner error is small beside the move, but never twice in a row. */
  boolean shouldMoveAnchor(Residuals at) {
    justMoved = !justMoved && at.error < MV * at.drift && at.drift > tolerance;
    return justMoved;
  }

  /**
   * A large t hastens the anchor but worsens the Schur system, so it grows only while that pays.
   */
  double growth(Iterate iterate, Residuals at) {
    boolean slow = at.drift > SL * lastDrift;
    lastDrift = at.drift;
    return iterate.t() < TS || slow ? Math.min(GR, LARGEST_T / iterate.t()) : 1;
  }

  /**
   * μ follows the square of the error, but stays near the bounds' mean product and above its last
   * value.
   */
  double nextMu(Iterate iterate, Residuals at) {
    int pairs = 2 * equations.bounded.length;
    double followed = MC * excess * iterate.t() * at.worst() * Math.min(1, at.worst());
    double centred = pairs == 0 ? 0 : BS * at.boundGap / pairs;
    double last = iterate.t() * gapGoal(at) / (2 * (equations.n + pairs));
    return Math.max(last, Math.min(iterate.mu(), Math.max(followed, centred)));
  }

  double forcing(Residuals at) {
    return equations.scaling.isProximal() ? PF : Math.min(1e-2, Math.max(at.error, 1e-4));
  }

  /** The gap moves the distance by gap / distance, so a nearly valid G needs a smaller one. */
  private double gapGoal(Residuals at) {
    return tolerance / 2 * Math.max(at.distance, 1e-6);
  }
}
