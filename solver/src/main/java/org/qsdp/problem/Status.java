package org.qsdp.problem;

import java.util.Locale;

/** How an instance ended. */
public enum Status {
  /**
   * The checker found X and Z semidefinite, the gap and residuals within the tolerance, and for an
   * NCM problem the distance at its proven bound.
   */
  OPTIMAL,
  /** The method stalled with the gap and residuals within 1e-4. */
  INACCURATE,
  /** No X meets the constraints. The checker verified the proof in y and z. */
  PRIMAL_INFEASIBLE,
  /** The dual has no feasible point. The checker verified the ray in x. */
  DUAL_INFEASIBLE,
  ITERATION_LIMIT,
  TIME_LIMIT,
  /** The method stalled further out than 1e-4. */
  NUMERICAL_ERROR,
  /** The input states no problem, or none that the chosen method takes. */
  INVALID_INPUT,
  /** The problem is past a size limit or needs more memory than it may use. */
  TOO_LARGE,
  /** The instance killed the process that was solving it. Only the job reports this. */
  CRASHED,
  /**
   * A local minimum under a rank limit or of a factor model, not proved global. The distance bound
   * says how much nearer another may be.
   */
  STATIONARY;

  /** Whether the result is fit for use: {@link #OPTIMAL} or {@link #STATIONARY}. */
  public boolean isSuccess() {
    return this == OPTIMAL || this == STATIONARY;
  }

  /** The name in results, such as {@code time_limit}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
