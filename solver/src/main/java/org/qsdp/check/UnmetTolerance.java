package org.qsdp.check;

import java.util.Locale;
import org.qsdp.problem.Status;

/**
 * The ending of a solve whose point the checker did not find optimal.
 *
 * @param claim how the method said that it ended
 * @param error the largest of the checker's gap and residuals
 */
public record UnmetTolerance(Status claim, double error, double tolerance) {
  /** A stall with the gap and the residuals within this is inaccurate, and not an error. */
  private static final double NEARLY_SOLVED = 1e-4;

  /** The limit that was met, or else how near the stall came. */
  public Status status() {
    if (claim == Status.ITERATION_LIMIT || claim == Status.TIME_LIMIT) {
      return claim;
    }
    return error <= NEARLY_SOLVED ? Status.INACCURATE : Status.NUMERICAL_ERROR;
  }

  /** The error beside the tolerance, as a sentence. */
  public String message() {
    return String.format(
        Locale.ROOT,
        "The method %s with a relative error of %.1e; the tolerance is %.1e.",
        claim == Status.NUMERICAL_ERROR ? "stalled" : "stopped",
        error,
        tolerance);
  }
}
