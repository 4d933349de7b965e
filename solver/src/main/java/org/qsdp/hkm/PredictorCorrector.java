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

  /** Up to this n and m + l, a second run costs next to nothing. */
  private static final int SMALL_PROBLEM = 100;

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
    MehrotraStep step = new MehrotraStep(system, goal, finalMu, tolerance);
    StartingPoint start = StartingPoint.of(system.model);
    start.set(point, finalMu);
    Status end = iterate(goal, step, listener);
    if (end == Status.NUMERICAL_ERROR && start == StartingPoint.BOLD && deservesSecondStart()) {
      iterations++;
      StartingPoint.MODEST.set(point, finalMu);
      end = iterate(goal, step, listener);
    }
    Effort effort = new Effort(iterations, 0, iterations);
    if (end == Status.OPTIMAL) {
      return new Candidate(end, point.toPoint(), effort, "");
    }
    return rays.hasProof() ? rays.proof(effort) : new Candidate(end, best.toPoint(), effort, "");
  }

  /** A near miss, on a problem so small that another run costs next to nothing. */
  private boolean deservesSecondStart() {
    return best.error() <= Stagnation.CLOSE * tolerance
        && Math.max(system.model.order, system.model.rows) <= SMALL_PROBLEM;
  }

  private Status iterate(Goal goal, MehrotraStep step, IterationListener listener) {
    Stagnation stagnation = new Stagnation(tolerance);
    boolean moving = system.factorisePoint();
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
      moving &= !stagnation.hasStalled(point.measures(), error, rays.leastError());
      length = moving && !rays.isConvincing() ? step.take() : 0;
      if (length == 0) {
        return monitor.outOfTime() ? Status.TIME_LIMIT : Status.NUMERICAL_ERROR;
      }
      iterations++;
    }
  }
}
