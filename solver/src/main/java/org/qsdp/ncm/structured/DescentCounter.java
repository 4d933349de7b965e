package org.qsdp.ncm.structured;

import java.util.Optional;
import org.qsdp.problem.Effort;
import org.qsdp.problem.Iteration;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Status;

/** The work of a structured solve, summed over its starting points, and the limits on it. */
public final class DescentCounter {
  /**
   * The limit on one descent, in Hessian products. It is not in steps, since a flat, curved valley
   * takes thousands of cheap ones. A limit in the settings replaces it, and holds for all descents.
   */
  private static final long DEFAULT_PRODUCTS = 100_000;

  /** The rest of a step costs about as much as this many products. */
  private static final long PRODUCTS_A_STEP = 5;

  private final Settings settings;
  private final Monitor monitor;
  private int iterations;
  private long products;
  private int evaluations;
  private long costBefore;

  /** Starts at zero. */
  public DescentCounter(Settings settings, Monitor monitor) {
    this.settings = settings;
    this.monitor = monitor;
  }

  /** Steps, Hessian products, and evaluations of the objective or eigendecompositions. */
  public Effort effort() {
    return new Effort(iterations, products, evaluations);
  }

  /** Gives the next descent its own default limit. */
  void startDescent() {
    costBefore = cost();
  }

  /** The limit that forbids another step, if one does. */
  Optional<Status> exhausted() {
    if (outOfTime()) {
      return Optional.of(Status.TIME_LIMIT);
    }
    boolean spent =
        settings.maxIterations().isPresent()
            ? iterations >= settings.maxIterations().getAsInt()
            : cost() - costBefore >= DEFAULT_PRODUCTS;
    return spent ? Optional.of(Status.ITERATION_LIMIT) : Optional.empty();
  }

  boolean outOfTime() {
    return monitor.outOfTime();
  }

  /** Counts a step, and tells the listener the error before it and its length. */
  void countStep(double error, double length) {
    monitor.report(new Iteration(++iterations, Double.NaN, 0, error, Double.NaN, length));
  }

  void countProduct() {
    products++;
  }

  void countEvaluation() {
    evaluations++;
  }

  private long cost() {
    return products + PRODUCTS_A_STEP * iterations;
  }
}
