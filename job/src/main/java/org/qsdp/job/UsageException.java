package org.qsdp.job;

/**
 * A mistake that stops a command before it writes anything. The user sees the message alone, and
 * the exit code is 2.
 */
public final class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String message) {
    super(message);
  }

  /** The same, with the failure that showed the mistake. */
  public UsageException(String message, Throwable cause) {
    super(message, cause);
  }
}
