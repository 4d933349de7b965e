package org.qsdp.hkm;

/**
 * X = ξI and Z = ηI, with y = 0. An infeasible method converges best from a point that dominates
 * the solution, so ξ and η overestimate the sizes that the data suggest.
 */
final class StartingPoint {
  private StartingPoint() {}

  /** Sets a new iterate to the start, with μ at least the given value. */
  static void set(Iterate point, double leastMu) {
    Model model = point.model;
    double primal = 0;
    double curvature = 0;
    for (int i = 0; i < model.rows; i++) {
      if (model.rowNorms[i] > 0) {
        primal = Math.max(primal, Math.abs(model.rightSides[i]) / model.rowNorms[i]);
      }
      if (i < model.terms) {
        curvature = Math.max(curvature, model.rowNorms[i] * model.rowNorms[i]);
      }
    }
    double xi = 10 * Math.pow(model.order, 0.5) * Math.max(primal, 1);
    double eta = 10 * Math.max(model.dualUnit, curvature * xi) / Math.pow(model.order, 0.5);
    point.x.addToDiagonal(xi);
    point.z.addToDiagonal(Math.max(eta, leastMu / xi));
    point.measure();
  }
}
