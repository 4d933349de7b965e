package org.qsdp.hkm;

import org.qsdp.hkm.newton.Iterate;
import org.qsdp.hkm.newton.NewtonSystem;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Effort;
import org.qsdp.problem.IterationListener;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.Status;

/** Mehrotra's method from an infeasible start. One instance makes one run. */
final class PredictorCorrector {
  /** Several times what a run needs, so that a stall and not this limit ends a hard one. */
  static final int DEFAULT_ITERATION_LIMIT = 200;

  private final NewtonSystem system;
  private final Iterate point;
  private final double tolerance;
  private final int iterationLimit;
  private final Monitor monitor;
  private final BestIterate best;
  private final Rays rays;
  private int iterations;

  PredictorCorrector(
      NewtonSystem system, Rays rays, double tolerance, int iterationLimit, Monitor monitor) {
    this.system = system;
    this.rays = rays;
    this.tolerance = tolerance;
    this.iterationLimit = iterationLimit;
    this.monitor = monitor;
    point = system.point;
    best = new BestIterate(system.model);
  }

  /** Follows the central path down to the final μ, until the point meets the goal. */
  Candidate run(Goal goal, double finalMu, IterationListener listener) {
    DependentConstraints.exclude(system, rays, tolerance);
    StartingPoint.set(point, finalMu);
    Status end = iterate(goal, finalMu, listener);
    Effort effort = new Effort(iterations, 0, iterations);
    if (end == Status.OPTIMAL) {
      return new Candidate(end, point.toPoint(), effort, "");
    }
    return rays.hasProof() ? rays.proof(effort) : new Candidate(end, best.toPoint(), effort, "");
  }

  private Status iterate(Goal goal, double finalMu, IterationListener listener) {
    // A central point is the start of the short-step method, which needs the Schur matrix itself.
    RootFallback fallback = new RootFallback(system, finalMu == 0);
    MehrotraStep step = new MehrotraStep(system, fallback, goal, finalMu, tolerance);
    Stagnation stagnation = new Stagnation(tolerance);
    boolean factorised = system.factorisePoint();
    double length = Double.NaN;
    while (true) {
      listener.onIteration(point.describe(iterations, length));
      double error = goal.error(point);
      if (Goal.meets(error, tolerance) && !rays.isConvincing()) {
        return Status.OPTIMAL;
      }
      best.offer(point, error);
      rays.examine(point, tolerance);
      if (monitor.outOfTime()) {
        return Status.TIME_LIMIT;
      }
      if (iterations == iterationLimit) {
        return Status.ITERATION_LIMIT;
      }
      if (rays.isConvincing()) {
        return Status.NUMERICAL_ERROR;
      }
      boolean stalled = stagnation.hasStalled(point.measures(), error, rays.leastError());
      length = factorised && !stalled ? step.take() : 0;
      if (length == 0 && !monitor.outOfTime() && fallback.engage()) {
        stagnation = new Stagnation(tolerance);
        length = step.take();
      }
      if (length == 0) {
        return monitor.outOfTime() ? Status.TIME_LIMIT : Status.NUMERICAL_ERROR;
      }
      iterations++;
    }
  }
}
