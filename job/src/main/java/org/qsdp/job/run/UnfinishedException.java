package org.qsdp.job.run;

import java.io.IOException;

/** A run stopped early. The message is for the user, and says all that the cause does. */
public final class UnfinishedException extends IOException {
  private static final long serialVersionUID = 1L;

  /** A stop for this reason. */
  public UnfinishedException(String message, Throwable cause) {
    super(message, cause);
  }
}
