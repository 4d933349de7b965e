package org.qsdp.ncm;

import java.util.Optional;
import java.util.OptionalInt;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Effort;
import org.qsdp.problem.Iteration;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.Point;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Status;

/** The work of one solve, summed over the stages that it goes through, and the limits on it. */
public final class WorkCounter {
  /** Without a limit in the settings, this one holds for the iterations counted here one by one. */
  private static final int DEFAULT_ITERATIONS = 600;

  private final Settings settings;
  private final Monitor monitor;
  private final ConjugateGradients conjugateGradients;
  private int iterations;
  private int evaluations;
  private Effort others = Effort.NONE;

  /** No work yet, under the limits of these settings. */
  public WorkCounter(Settings settings, Monitor monitor) {
    this.settings = settings;
    this.monitor = monitor;
    this.conjugateGradients = new ConjugateGradients(monitor);
  }

  /** The work so far. */
  public Effort effort() {
    return new Effort(iterations, conjugateGradients.steps(), evaluations).plus(others);
  }

  /** Counts the work of a method that keeps its own count. */
  public void add(Effort effort) {
    others = others.plus(effort);
  }

  /** The settings for such a method: their iteration limit is what is left of the caller's. */
  public Settings remaining() {
    OptionalInt limit = settings.maxIterations();
    return limit.isPresent()
        ? settings.withMaxIterations(Math.max(0, limit.getAsInt() - allIterations()))
        : settings;
  }

  /** A method's ending, with the work done so far. */
  public Candidate candidate(Status claim, Point point) {
    return new Candidate(claim, point, effort(), "");
  }

  /** The limit that forbids another iteration, if one does. */
  public Optional<Status> exhausted() {
    if (outOfTime()) {
      return Optional.of(Status.TIME_LIMIT);
    }
    OptionalInt limit = settings.maxIterations();
    boolean met =
        limit.isPresent() ? allIterations() >= limit.getAsInt() : iterations >= DEFAULT_ITERATIONS;
    return met ? Optional.of(Status.ITERATION_LIMIT) : Optional.empty();
  }

  /** See {@link Monitor#outOfTime}. */
  public boolean outOfTime() {
    return monitor.outOfTime();
  }

  /** The solver whose steps count as this solve's. */
  public ConjugateGradients conjugateGradients() {
    return conjugateGradients;
  }

  /** Counts a Newton step. */
  public void countIteration() {
    iterations++;
  }

  /** Counts a decomposition or a factorisation at a new point. */
  public void countEvaluation() {
    evaluations++;
  }

  /** Tells the listener of the current iterate. NaN stands for what the method does not track. */
  public void report(
      double mu, double primalError, double dualError, double gap, double stepLength) {
    monitor.report(new Iteration(allIterations(), mu, primalError, dualError, gap, stepLength));
  }

  private int allIterations() {
    return iterations + others.iterations();
  }
}
