package org.qsdp.problem;

/** The data do not state a problem. The message names the entry and the cause. */
public final class InvalidProblemException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** The message names the place and the cause. */
  public InvalidProblemException(String message) {
    super(message);
  }
}
