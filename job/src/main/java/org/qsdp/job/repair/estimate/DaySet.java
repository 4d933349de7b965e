package org.qsdp.job.repair.estimate;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Some days of a window, one bit each. */
final class DaySet {
  private final long[] words;

  private DaySet(long[] words) {
    this.words = words;
  }

  /** The days whose value is not NaN. */
  static DaySet withValues(double[] values) {
    long[] words = new long[(values.length + Long.SIZE - 1) / Long.SIZE];
    for (int day = 0; day < values.length; day++) {
      words[day / Long.SIZE] |= Double.isNaN(values[day]) ? 0 : 1L << day;
    }
    return new DaySet(words);
  }

  /** 1 if the set has the day, and else 0. */
  int bit(int day) {
    return (int) (words[day >> 6] >>> day) & 1;
  }

  /** The size of the intersection with another set of the same window. */
  int countCommon(DaySet other) {
    int count = 0;
    for (int k = 0; k < words.length; k++) {
      count += Long.bitCount(words[k] & other.words[k]);
    }
    return count;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DaySet set && Arrays.equals(words, set.words);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(words);
  }
}
