package org.qsdp.job.repair.estimate;

import java.io.Serializable;
import java.util.Locale;
import org.qsdp.job.UsageException;

/**
 * How correlations are estimated.
 *
 * @param window the number N of returns
 * @param minOverlap the fewest returns that an asset needs, and the fewest common days of a pair
 */
public record Estimation(int window, int minOverlap, Weighting weighting) implements Serializable {
  /** How firmly an estimate is held. */
  public enum Weighting {
    NONE,
    /** By the entry weight √(days in common / N). */
    OVERLAP;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public Estimation {
    if (minOverlap < 2) {
      throw new UsageException(
          "--min-overlap is " + minOverlap + "; a correlation needs at least 2 days.");
    }
    if (window < minOverlap) {
      throw new UsageException(
          "--window %s is shorter than --min-overlap %s, so every asset would be left out."
                  .formatted(window, minOverlap)
              + " Raise the first or lower the second.");
    }
  }
}
