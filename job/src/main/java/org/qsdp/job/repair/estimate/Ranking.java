package org.qsdp.job.repair.estimate;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The days of one series in the order of their returns. It is sorted once, and then ranks any
 * subset of its days in linear time.
 */
final class Ranking {
  /** The days that have a return, from the lowest return to the highest. */
  final int[] days;

  /** For each of those days, its place in that order. */
  final int[] place;

  /** For each of those days, the range of places that the days with the same return fill. */
  final int[] firstPlace;

  final int[] endPlace;

  /** The first places of the returns that occur more than once. */
  final int[] ties;

  Ranking(Series series) {
    // Adding 0 turns −0 into 0, which sorting would tell apart.
    double[] sorted = new double[series.days()];
    Arrays.setAll(sorted, day -> series.get(day) + 0.0);
    Arrays.sort(sorted);
    days = new int[series.count()];
    place = new int[series.days()];
    firstPlace = new int[series.days()];
    endPlace = new int[series.days()];
    int[] equal = new int[days.length];
    for (int day = 0; day < series.days(); day++) {
      if (series.has(day)) {
        int first = countBelow(sorted, days.length, series.get(day));
        firstPlace[day] = first;
        place[day] = first + equal[first]++;
        days[place[day]] = day;
      }
    }
    for (int day : days) {
      endPlace[day] = firstPlace[day] + equal[firstPlace[day]];
    }
    ties = IntStream.range(0, days.length).filter(k -> equal[k] > 1).toArray();
  }

  private static int countBelow(double[] sorted, int length, double value) {
    int low = 0;
    int high = length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Ranks the days that the other set has too. Equal returns share their mean rank.
   *
   * @param common the number of those days
   * @param centred gets each such day's rank less the mean of all, and 0 for the series' other days
   * @return the sum of their squares
   */
  double rankOn(DaySet other, int common, double[] centred) {
    // Twice the next rank less twice the mean, which is a whole number.
    int twice = 1 - common;
    for (int day : days) {
      int bit = other.bit(day);
      centred[day] = 0.5 * (twice * bit);
      twice += 2 * bit;
    }
    double squares = spread(common);
    for (int first : ties) {
      int end = endPlace[days[first]];
      int count = countIn(other, first, end);
      double sum = 0;
      for (int k = first; k < end; k++) {
        sum += centred[days[k]];
      }
      double mean = sum / Math.max(1, count);
      for (int k = first; k < end; k++) {
        centred[days[k]] = other.bit(days[k]) * mean;
      }
      squares -= spread(count);
    }
    return squares;
  }

  /** The pairs of days with equal returns, among those that the other set has too. */
  long tiedPairs(DaySet other) {
    long pairs = 0;
    for (int first : ties) {
      long count = countIn(other, first, endPlace[days[first]]);
      pairs += count * (count - 1) / 2;
    }
    return pairs;
  }

  private int countIn(DaySet other, int first, int end) {
    int count = 0;
    for (int k = first; k < end; k++) {
      count += other.bit(days[k]);
    }
    return count;
  }

  /** Σ(rank − mean)² of so many consecutive ranks. */
  private static double spread(double count) {
    return (count * count * count - count) / 12;
  }
}
