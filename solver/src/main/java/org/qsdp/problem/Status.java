package org.qsdp.problem;

import java.util.Locale;

/** How an instance ended. */
public enum Status {
  /** The checker found X and Z semidefinite, and the gap and residuals within the tolerance. */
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
  CRASHED;

  /** The name in results, such as {@code time_limit}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
