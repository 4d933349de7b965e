package org.qsdp.job.repair.estimate;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The different sets of days that some series have. Most assets share theirs with others, so what
 * depends only on a pair's common days is computed once a pattern.
 *
 * <p>The patterns are numbered from the last series back. Those of the series from any one on are
 * therefore the first so many.
 */
final class GapPatterns {
  private final List<DaySet> patterns = new ArrayList<>();
  private final int[] patternOf;
  private final int[] countFrom;

  GapPatterns(List<Series> series) {
    patternOf = new int[series.size()];
    countFrom = new int[series.size()];
    Map<DaySet, Integer> numbers = new HashMap<>();
    for (int i = series.size() - 1; i >= 0; i--) {
      DaySet days = series.get(i).present();
      if (numbers.putIfAbsent(days, patterns.size()) == null) {
        patterns.add(days);
      }
      patternOf[i] = numbers.getOrDefault(days, 0);
      countFrom[i] = patterns.size();
    }
  }

  int count() {
    return patterns.size();
  }

  /** The number of patterns among the series from this one to the last. */
  int countFrom(int series) {
    return countFrom[series];
  }

  /** The number of a series' pattern. */
  int of(int series) {
    return patternOf[series];
  }

  DaySet days(int pattern) {
    return patterns.get(pattern);
  }

  /** For each pattern, the series that have it. */
  List<List<Integer>> groups() {
    List<List<Integer>> groups = new ArrayList<>();
    patterns.forEach(pattern -> groups.add(new ArrayList<>()));
    for (int i = 0; i < patternOf.length; i++) {
      groups.get(patternOf[i]).add(i);
    }
    return groups;
  }
}
