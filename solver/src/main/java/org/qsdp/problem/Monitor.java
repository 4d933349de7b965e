package org.qsdp.problem;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.qsdp.annotation.Internal;

/** A running solve's link to the outside: the clock, the interrupt flag and the listener. */
@Internal
public final class Monitor {
  private final long start = System.nanoTime();
  private final double limitSeconds;
  private final IterationListener listener;

  public Monitor(Settings settings, IterationListener listener) {
    this.limitSeconds = settings.timeLimit().map(Monitor::seconds).orElse(Double.POSITIVE_INFINITY);
    this.listener = listener;
  }

  /**
   * Whether the time limit has passed. Methods ask between kernel calls.
   *
   * @throws CancellationException if the thread was interrupted; its flag stays set
   */
  public boolean outOfTime() {
    if (Thread.currentThread().isInterrupted()) {
      throw new CancellationException("The solve was interrupted.");
    }
    return elapsedSeconds() > limitSeconds;
  }

  public double elapsedSeconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  public void report(Iteration iteration) {
    listener.onIteration(iteration);
  }

  private static double seconds(Duration duration) {
    return duration.getSeconds() + duration.getNano() / 1e9;
  }
}
