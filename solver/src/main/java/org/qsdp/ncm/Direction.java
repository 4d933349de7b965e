package org.qsdp.ncm;

import java.util.Arrays;

/**
 * The HKM direction from an iterate towards the central point at a new μ. An entry's soft equation
 * and its bounds are eliminated together, as springs in parallel: each pulls ΔX towards a value of
 * its own with a stiffness, t × weight or price / slack, and the entry's damping is one over their
 * sum.
 */
final class Direction {
  final double mu;
  final double[] y;
  final double[] price;
  final double[] slack;

  /** The decrease in the dual function that a full step promises. */
  final double slope;

  Direction(
      Equations equations,
      Centre centre,
      SchurSystem schur,
      Iterate from,
      Residuals at,
      double mu,
      double forcing) {
    this.mu = mu;
    double[] drift = changeWithMu(centre, at.split, mu);
    double[] wanted = new double[equations.bounded.length];
    for (int k = 0; k < wanted.length; k++) {
      wanted[k] = equations.sign[k] * (at.overshoot[k] + mu / from.price()[k] - from.slack()[k]);
    }

    double[] damping = new double[equations.size];
    double[] rhs = new double[equations.size];
    eliminate(equations, from, at.entry, wanted, damping, rhs);
    for (int e = 0; e < rhs.length; e++) {
      rhs[e] = Double.isInfinite(damping[e]) ? 0 : rhs[e] - drift[e];
    }
    double[] step = schur.solve(centre, at.split, damping, rhs, forcing);

    y = new double[equations.size];
    double[] change = new double[equations.size];
    double decrease = 0;
    for (int e = 0; e < y.length; e++) {
      change[e] = Double.isInfinite(damping[e]) ? 0 : drift[e] + rhs[e] - damping[e] * step[e];
      y[e] =
          equations.pinned[e]
              ? step[e]
              : from.t() * equations.weight[e] * (at.entry[e] - change[e]);
      decrease += equations.copies[e] * rhs[e] * step[e];
    }
    slope = decrease;

    price = new double[wanted.length];
    slack = new double[wanted.length];
    for (int k = 0; k < wanted.length; k++) {
      double p = from.price()[k];
      double s = from.slack()[k];
      price[k] = equations.sign[k] * p / s * (wanted[k] - change[equations.bounded[k]]);
      slack[k] = (mu - s * (p + price[k])) / p;
    }
  }

  /** ΔX at a constant A: each x moves by Δμ / (x + z). */
  private static double[] changeWithMu(Centre centre, Split split, double mu) {
    double[] rates = new double[split.x.length];
    Arrays.setAll(rates, i -> 1 / (split.x[i] + split.z[i]));
    double[] change = centre.entries(rates);
    for (int e = 0; e < change.length; e++) {
      change[e] *= mu - split.mu;
    }
    return change;
  }

  /** Gives each entry its damping, and the ΔX at which its springs would balance. */
  private static void eliminate(
      Equations equations,
      Iterate from,
      double[] own,
      double[] wanted,
      double[] damping,
      double[] balance) {
    double[] stiffness = new double[equations.size];
    for (int e = 0; e < stiffness.length; e++) {
      stiffness[e] = from.t() * equations.weight[e];
      balance[e] = stiffness[e] * own[e];
    }
    for (int k = 0; k < wanted.length; k++) {
      double spring = from.price()[k] / from.slack()[k];
      stiffness[equations.bounded[k]] += spring;
      balance[equations.bounded[k]] += spring * wanted[k];
    }
    for (int e = 0; e < stiffness.length; e++) {
      damping[e] = equations.pinned[e] ? 0 : 1 / stiffness[e];
      balance[e] = equations.pinned[e] ? own[e] : balance[e] / stiffness[e];
    }
  }
}
