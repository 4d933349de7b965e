package org.qsdp.job.repair.estimate;

import java.util.List;

/**
 * What an estimator works on.
 *
 * @param series at least one, all over the same window
 * @param minOverlap the fewest common days that give a pair a correlation
 */
public record Returns(List<Series> series, int minOverlap, Decay decay) {
  int assets() {
    return series.size();
  }

  int days() {
    return series.get(0).days();
  }
}
