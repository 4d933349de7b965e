package org.qsdp.problem;

import java.time.Duration;
import java.util.concurrent.CancellationException;
import org.qsdp.annotation.Internal;

/** A running solve's link to the outside: the clock, the interrupt flag and the listener. */
@Internal
public final class Monitor {
  private final long start;
  private final double limitSeconds;
  private final IterationListener listener;

  /** Starts the clock. */
  public Monitor(Settings settings, IterationListener listener) {
    this(
        System.nanoTime(),
        settings.timeLimit().map(Monitor::seconds).orElse(Double.POSITIVE_INFINITY),
        listener);
  }

  private Monitor(long start, double limitSeconds, IterationListener listener) {
    this.start = start;
    this.limitSeconds = limitSeconds;
    this.listener = listener;
  }

  /** The same clock and listener, for a method that counts from 0 after so many iterations. */
  public Monitor after(int iterations) {
    return new Monitor(
        start,
        limitSeconds,
        it ->
            report(
                new Iteration(
                    iterations + it.number(),
                    it.mu(),
                    it.primalResidual(),
                    it.dualResidual(),
                    it.gap(),
                    it.stepLength())));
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

  /** The time since the solve began. */
  public double elapsedSeconds() {
    return (System.nanoTime() - start) / 1e9;
  }

  /** Tells the listener of an iterate. */
  public void report(Iteration iteration) {
    listener.onIteration(iteration);
  }

  private static double seconds(Duration duration) {
    return duration.getSeconds() + duration.getNano() / 1e9;
  }
}
