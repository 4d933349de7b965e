package org.qsdp.job.repair.estimate;

import java.util.Arrays;

/** One asset's returns over a window, with NaN where a return is missing. */
public final class Series {
  /**
   * Returns this close together differ by the rounding of the prices alone: a deposit that grows at
   * a fixed rate, saved with 15 digits, has a spread of 2e-14.
   */
  static final double ROUNDING = 1e-13;

  private final double[] returns;
  private final int count;
  private final double lowest;
  private final double highest;

  /** Keeps the array. */
  public Series(double[] returns) {
    int known = 0;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double value : returns) {
      if (!Double.isNaN(value)) {
        known++;
        low = value < low ? value : low;
        high = value > high ? value : high;
      }
    }
    this.returns = returns;
    this.count = known;
    this.lowest = low;
    this.highest = high;
  }

  int days() {
    return returns.length;
  }

  /** The number of returns that are not missing. */
  public int count() {
    return count;
  }

  boolean has(int day) {
    return !Double.isNaN(returns[day]);
  }

  public boolean isConstant() {
    return count == 0 || highest - lowest <= ROUNDING * (1 + scale());
  }

  /** A power of two near the largest absolute return, so that dividing by it is exact. */
  double scale() {
    return Math.scalb(1.0, Math.getExponent(Math.max(Math.abs(lowest), Math.abs(highest))));
  }

  /** The returns of the days that the other series has too. */
  Series onDaysOf(Series other) {
    double[] shared = new double[returns.length];
    for (int day = 0; day < shared.length; day++) {
      shared[day] = other.has(day) ? returns[day] : Double.NaN;
    }
    return new Series(shared);
  }

  /** The sample standard deviation. */
  public double volatility() {
    double squares = Arrays.stream(deviations()).map(deviation -> deviation * deviation).sum();
    return scale() * Math.sqrt(squares / (count - 1));
  }

  /** (r − mean) / scale, and 0 on a missing day. Scaling keeps squares from overflowing. */
  double[] deviations() {
    double scale = scale();
    double[] deviations = new double[returns.length];
    double sum = 0;
    for (int day = 0; day < returns.length; day++) {
      deviations[day] = has(day) ? returns[day] / scale : 0;
      sum += deviations[day];
    }
    double mean = sum / count;
    for (int day = 0; day < returns.length; day++) {
      deviations[day] -= has(day) ? mean : 0;
    }
    return deviations;
  }
}
