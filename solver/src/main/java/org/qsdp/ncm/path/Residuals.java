package org.qsdp.ncm.path;

import org.qsdp.ncm.EigenvalueSplit;

/** How far an iterate, with its centred X̂, is from solving the problem. */
final class Residuals {
  /** The iterate, with its slacks brought up to date. */
  final Iterate iterate;

  final EigenvalueSplit split;

  /** The listed entries of X̂. */
  final double[] x;

  /** target − X̂ on a pinned entry, and that less y / (t × weight) on a soft one. */
  final double[] entry;

  /** limit + slack − sign × X̂ for each bound. */
  final double[] overshoot;

  /** The size of the two together, per row. */
  final double error;

  /** The size of (X̂ − anchor) / t, per row: the dual residual that the proximal term leaves. */
  final double drift;

  /** Σ price × slack over both triangles. */
  final double boundGap;

  /** The whole duality gap, in scaled units. */
  final double gap;

  /** The distance of X̂ from Ĝ, in the same units. */
  final double distance;

  Residuals(ConstrainedEntries equations, CentralPoint centre, Iterate reached) {
    split = centre.split(reached.mu());
    x = centre.entries(split.x);
    iterate = reached.withSlacksOf(equations, x);
    entry = new double[equations.size];
    overshoot = new double[equations.bounded.length];
    double errors = entryErrors(equations);
    double products = 0;
    for (int k = 0; k < overshoot.length; k++) {
      int e = equations.bounded[k];
      overshoot[k] = equations.limit[k] + iterate.slack()[k] - equations.sign[k] * x[e];
      errors += 2 * square(overshoot[k] / equations.scale[e]);
      products += 2 * iterate.price()[k] * iterate.slack()[k];
    }
    error = Math.sqrt(errors / equations.n);
    boundGap = products;
    gap = (equations.n * iterate.mu() + products) / iterate.t();
    boolean proximal = equations.scaling.isProximal();
    drift = proximal ? drift(equations) : 0;
    distance = proximal ? weightedDistance(equations) : distance(equations);
  }

  double largestZ() {
    return split.z[0];
  }

  double worst() {
    return Math.max(error, drift);
  }

  private double entryErrors(ConstrainedEntries equations) {
    double sum = 0;
    for (int e = 0; e < entry.length; e++) {
      double weight = equations.weight[e];
      if (equations.pinned[e]) {
        entry[e] = equations.target[e] - x[e];
        sum += equations.copies[e] * square(entry[e] / equations.scale[e]);
      } else if (weight > 0) {
        entry[e] = equations.target[e] - x[e] - iterate.y()[e] / (iterate.t() * weight);
        sum += 2 * square(entry[e] * weight);
      }
    }
    return sum;
  }

  private double drift(ConstrainedEntries equations) {
    double sum = 0;
    for (int e = 0; e < x.length; e++) {
      sum += equations.copies[e] * square(x[e] - iterate.anchor()[e]);
    }
    return Math.sqrt(sum / equations.n) / iterate.t();
  }

  private double weightedDistance(ConstrainedEntries equations) {
    double sum = 0;
    for (int e = 0; e < x.length; e++) {
      sum += 2 * equations.weight[e] * square(x[e] - equations.target[e]);
    }
    return Math.sqrt(sum);
  }

  /** Off the listed entries X̂ − Ĝ is Ẑ, and on them Ẑ is X̂ − A. */
  private double distance(ConstrainedEntries equations) {
    double sum = 0;
    for (double z : split.z) {
      sum += z * z;
    }
    double[] a = iterate.entries(equations);
    for (int e = 0; e < x.length; e++) {
      sum += equations.copies[e] * (square(x[e] - equations.target[e]) - square(x[e] - a[e]));
    }
    return Math.sqrt(Math.max(sum, 0));
  }

  private static double square(double value) {
    return value * value;
  }
}
