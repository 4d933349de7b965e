package org.qsdp.ncm;

import java.util.Optional;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Effort;
import org.qsdp.problem.Iteration;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.Point;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Status;

/** The work of one solve, summed over the stages that it goes through, and the limits on it. */
public final class WorkCounter {
  private static final int DEFAULT_ITERATIONS = 600;

  private final Monitor monitor;
  private final int maxIterations;
  private final ConjugateGradients conjugateGradients;
  private int iterations;
  private int evaluations;
  private Effort others = Effort.NONE;

  public WorkCounter(Settings settings, Monitor monitor) {
    this.monitor = monitor;
    this.maxIterations = settings.maxIterations().orElse(DEFAULT_ITERATIONS);
    this.conjugateGradients = new ConjugateGradients(monitor);
  }

  public Effort effort() {
    return new Effort(iterations, conjugateGradients.steps(), evaluations).plus(others);
  }

  /** Counts the work of a method that keeps its own count. */
  public void add(Effort effort) {
    others = others.plus(effort);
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
    return iterations >= maxIterations ? Optional.of(Status.ITERATION_LIMIT) : Optional.empty();
  }

  public boolean outOfTime() {
    return monitor.outOfTime();
  }

  public ConjugateGradients conjugateGradients() {
    return conjugateGradients;
  }

  public void countIteration() {
    iterations++;
  }

  public void countEvaluation() {
    evaluations++;
  }

  public void report(
      double mu, double primalError, double dualError, double gap, double stepLength) {
    monitor.report(new Iteration(iterations, mu, primalError, dualError, gap, stepLength));
  }
}
