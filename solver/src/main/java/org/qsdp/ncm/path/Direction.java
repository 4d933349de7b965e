package org.qsdp.ncm.path;

import java.util.Arrays;
import org.qsdp.ncm.EigenvalueSplit;

/** The HKM direction from a centred iterate towards the central point at a new μ. */
final class Direction {
  final double mu;
  final double[] y;
  final double[] price;
  final double[] slack;

  /** The decrease in the dual function that a full step promises. */
  final double slope;

  Direction(
      ConstrainedEntries equations,
      CentralPoint centre,
      SchurSystem schur,
      Residuals at,
      double mu,
      double forcing) {
    this.mu = mu;
    BoundElimination springs = new BoundElimination(equations, at, mu);
    double[] rhs = changeWithMu(centre, at.split);
    for (int e = 0; e < rhs.length; e++) {
      rhs[e] = springs.holds(e) ? springs.rest[e] - (mu - at.split.mu) * rhs[e] : 0;
    }
    double[] step = schur.solve(centre, at.split, springs, rhs, forcing);

    y = new double[equations.size];
    price = new double[equations.bounded.length];
    springs.share(step, y, price);
    slack = new double[price.length];
    for (int k = 0; k < slack.length; k++) {
      double p = at.iterate.price()[k];
      slack[k] = (mu - at.iterate.slack()[k] * (p + price[k])) / p;
    }
    slope = equations.dot(rhs, step);
  }

  /** dX̂/dμ at a constant A: each x moves at the rate 1 / (x + z). */
  private static double[] changeWithMu(CentralPoint centre, EigenvalueSplit split) {
    double[] rates = new double[split.x.length];
    Arrays.setAll(rates, i -> 1 / (split.x[i] + split.z[i]));
    return centre.entries(rates);
  }
}
