package org.qsdp.ncm.path;

/**
 * The soft equation and the bounds of each entry, eliminated together as springs in parallel. Each
 * pulls ΔX towards a value of its own, with the stiffness t × weight or price / slack, and their
 * forces add up to ΔA. A pinned entry is one rigid spring.
 */
final class BoundElimination {
  private final ConstrainedEntries equations;
  private final double[] softStiffness;
  private final double[] softRest;
  private final double[] boundStiffness;
  private final double[] boundRest;

  /** One over the entry's total stiffness: 0 if it is pinned, and infinite if nothing holds it. */
  final double[] damping;

  /** The ΔX at which the entry's springs exert no force. */
  final double[] rest;

  BoundElimination(ConstrainedEntries equations, Residuals at, double mu) {
    this.equations = equations;
    Iterate from = at.iterate;
    softRest = at.entry;
    softStiffness = new double[equations.size];
    rest = new double[equations.size];
    for (int e = 0; e < rest.length; e++) {
      softStiffness[e] = from.t() * equations.weight[e];
      rest[e] = softStiffness[e] * softRest[e];
    }
    double[] total = softStiffness.clone();
    boundStiffness = new double[equations.bounded.length];
    boundRest = new double[boundStiffness.length];
    for (int k = 0; k < boundRest.length; k++) {
      boundStiffness[k] = from.price()[k] / from.slack()[k];
      boundRest[k] = equations.sign[k] * (at.overshoot[k] - from.slack()[k] + mu / from.price()[k]);
      total[equations.bounded[k]] += boundStiffness[k];
      rest[equations.bounded[k]] += boundStiffness[k] * boundRest[k];
    }
    damping = new double[equations.size];
    for (int e = 0; e < rest.length; e++) {
      damping[e] = equations.pinned[e] ? 0 : 1 / total[e];
      rest[e] = equations.pinned[e] ? softRest[e] : total[e] > 0 ? rest[e] / total[e] : 0;
    }
  }

  boolean holds(int e) {
    return damping[e] < Double.POSITIVE_INFINITY;
  }

  /**
   * Shares ΔA out into Δy and the changes of the prices. An active bound is so stiff that its force
   * is lost to cancellation, so a second pass shares out what the first one missed.
   */
  void share(double[] step, double[] y, double[] price) {
    double[] missed = step.clone();
    double[] change = new double[step.length];
    for (int e = 0; e < step.length; e++) {
      change[e] = holds(e) ? rest[e] - damping[e] * step[e] : 0;
      y[e] = equations.pinned[e] ? step[e] : softStiffness[e] * (softRest[e] - change[e]);
      missed[e] -= y[e];
    }
    for (int k = 0; k < price.length; k++) {
      price[k] = boundStiffness[k] * (boundRest[k] - change[equations.bounded[k]]);
      missed[equations.bounded[k]] -= price[k];
    }
    for (int k = 0; k < price.length; k++) {
      int e = equations.bounded[k];
      price[k] = equations.sign[k] * (price[k] + boundStiffness[k] * damping[e] * missed[e]);
    }
    for (int e = 0; e < step.length; e++) {
      y[e] += softStiffness[e] > 0 ? softStiffness[e] * damping[e] * missed[e] : 0;
    }
  }
}
