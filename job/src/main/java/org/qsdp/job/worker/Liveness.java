package org.qsdp.job.worker;

import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * Whether a task is still wanted. One that is being stopped, or whose JVM is, meets failures that
 * no instance is to blame for.
 *
 * @param cancelled whether the task has been told to stop
 */
record Liveness(BooleanSupplier cancelled) {
  /** Throws a {@link CancellationException} if the task has been told to stop. */
  void requireUncancelled() {
    if (Thread.currentThread().isInterrupted() || cancelled.getAsBoolean()) {
      throw new CancellationException("The task was cancelled.");
    }
  }

  /** The same, and also if the JVM is shutting down, which takes longer to find out. */
  void requireAlive() {
    requireUncancelled();
    try {
      Runtime.getRuntime().removeShutdownHook(new Thread(() -> {}));
    } catch (IllegalStateException shuttingDown) {
      CancellationException stop = new CancellationException("The JVM is shutting down.");
      stop.initCause(shuttingDown);
      throw stop;
    }
  }
}
