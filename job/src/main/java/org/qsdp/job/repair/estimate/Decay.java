package org.qsdp.job.repair.estimate;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The weight 2^(−age / half-life) of a return, with its age counted in the window's returns.
 *
 * @param halfLife infinite for equal weights
 */
public record Decay(double halfLife) implements Serializable {
  /** Equal weights. */
  public static final Decay NONE = new Decay(Double.POSITIVE_INFINITY);

  /** A smaller weight counts as 0, so that no product is subnormal, which is slow. */
  private static final double LEAST_WEIGHT = 1e-150;

  /** Whether all weights are equal. */
  public boolean isNone() {
    return Double.isInfinite(halfLife);
  }

  /** The weight of each day of a window. The last is 1. */
  double[] weights(int days) {
    double[] weights = new double[days];
    Arrays.setAll(weights, day -> weight(days - 1 - day));
    return weights;
  }

  /** The same for some days only, with 0 for the others. The last of those days has 1. */
  double[] weights(DaySet present, int days) {
    double[] weights = new double[days];
    int last = -1;
    for (int day = days - 1; day >= 0; day--) {
      if (present.bit(day) == 1) {
        last = Math.max(last, day);
        weights[day] = weight(last - day);
      }
    }
    return weights;
  }

  private double weight(int age) {
    double weight = isNone() ? 1 : Math.pow(2, -age / halfLife);
    return weight < LEAST_WEIGHT ? 0 : weight;
  }
}
