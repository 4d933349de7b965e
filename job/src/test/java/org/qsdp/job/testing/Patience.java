package org.qsdp.job.testing;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.time.Instant;

/** Waits for what another process is to do. */
public final class Patience {
  /** Long enough for a crowded machine; only a failing test waits this out. */
  public static final Duration LIMIT = Duration.ofMinutes(4);

  private Patience() {}

  /** Something to wait for. */
  @FunctionalInterface
  public interface Condition {
    boolean holds() throws IOException;
  }

  public static void until(String what, Condition condition) throws IOException {
    Instant deadline = Instant.now().plus(LIMIT);
    while (!condition.holds()) {
      if (Instant.now().isAfter(deadline)) {
        throw new AssertionError("Waited in vain for " + what + ".");
      }
      try {
        Thread.sleep(50);
      } catch (InterruptedException interrupt) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("Interrupted while waiting for " + what + ".");
      }
    }
  }
}
