package org.qsdp.job.repair.estimate;

import java.io.Serializable;
import java.util.List;
import org.qsdp.job.UsageException;
import org.qsdp.linalg.Kernels;
import org.qsdp.option.Spelling;
import org.qsdp.problem.SymmetricMatrix;

/**
 * How correlations are estimated from a window of returns.
 *
 * @param minOverlap the fewest returns that an asset needs, and the fewest common days of a pair
 */
public record Estimation(Estimator estimator, Decay decay, int minOverlap, Weighting weighting)
    implements Serializable {
  /** How firmly an estimate is held. */
  public enum Weighting {
    NONE,
    /** By the entry weight √(days in common / N). */
    OVERLAP
  }

  /**
   * Checks the parts against each other.
   *
   * @throws UsageException if the estimator cannot weight the days, but is asked to
   */
  public Estimation {
    if (!decay.isNone() && !estimator.takesDecay()) {
      throw new UsageException(
          "--half-life weights Pearson's sums, and has no meaning for --estimator %s. Give one or the other."
              .formatted(Spelling.of(estimator)));
    }
  }

  /** See {@link Estimator#correlations}. */
  public SymmetricMatrix correlations(List<Series> series, Kernels kernels) {
    return estimator.correlations(new Returns(series, minOverlap, decay), kernels);
  }
}
