package org.qsdp.ncm;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.Referee.Ruling;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Status;

/**
 * The recentred HKM method for every kind of NCM problem. After each step it replaces X and Z by
 * the perfectly centred pair for the new multipliers, which one eigendecomposition gives.
 */
public final class Recentred {
  /** Iterations without a better iterate, after which the method has stalled. */
  private static final int PATIENCE = 40;

  private static final int MAX_REFUSALS = 8;

  private final Equations equations;
  private final Kernels kernels;
  private final Budget budget;
  private final Referee referee;
  private final Margin margin;
  private final Centre centre;
  private final SchurSystem schur;
  private final LineSearch lineSearch;
  private final Schedule schedule;

  private Iterate best;
  private double bestScore = Double.POSITIVE_INFINITY;
  private int sinceBest;
  private int refusals;
  private double lastError = Double.POSITIVE_INFINITY;

  private Recentred(
      NcmProblem problem,
      Margin margin,
      double tolerance,
      Kernels kernels,
      Budget budget,
      Referee referee) {
    this.kernels = kernels;
    this.budget = budget;
    this.referee = referee;
    this.margin = margin;
    equations = new Equations(problem, problem.minEigenvalue() + margin.size());
    centre = new Centre(equations, kernels, budget);
    schur = new SchurSystem(equations, kernels, budget.conjugateGradients());
    lineSearch = new LineSearch(equations, centre, budget);
    schedule = new Schedule(equations, tolerance);
    best = Iterate.first(equations, schedule.firstMu());
  }

  /** It claims primal infeasibility where the constraints leave no room for the margin. */
  public static Candidate solve(
      NcmProblem problem,
      Margin margin,
      double tolerance,
      Kernels kernels,
      Budget budget,
      Referee referee) {
    try (Kernels arena = kernels.nested()) {
      Recentred method = new Recentred(problem, margin, tolerance, arena, budget, referee);
      try {
        return method.followPath();
      } catch (ArithmeticException overflow) {
        return method.bestSoFar(Status.NUMERICAL_ERROR);
      }
    }
  }

  private Candidate followPath() {
    centre.decomposeAt(best);
    Iterate iterate = centre.shiftToTrace(best);
    double length = Double.NaN;
    while (true) {
      Residuals residuals = new Residuals(equations, centre, iterate);
      if (schedule.shouldMoveAnchor(residuals)) {
        iterate = iterate.anchoredAt(residuals.x, schedule.growth(iterate, residuals));
        centre.decomposeAt(iterate);
        continue;
      }
      budget.report(
          iterate.mu() / iterate.t(), residuals.error, residuals.drift, residuals.gap, length);
      if (PlainNewton.TRACE)
        System.out.printf(
            "  %3d err %.2e drift %.2e gap %.2e mu %.1e t %.0f len %.3f cg %d dist %.9f%n",
            budget.effort().iterations(),
            residuals.error,
            residuals.drift,
            residuals.gap,
            iterate.mu(),
            iterate.t(),
            length,
            budget.effort().cgIterations(),
            residuals.distance);
      Optional<Candidate> end = test(iterate, residuals);
      if (end.isPresent()) {
        return end.get();
      }
      budget.countIteration();
      double mu = schedule.nextMu(iterate, residuals);
      Direction direction =
          new Direction(
              equations, centre, schur, iterate, residuals, mu, schedule.forcing(residuals));
      LineSearch.Step step = lineSearch.advance(iterate, direction);
      if (step.halvings() > 3) {
        schur.becomeExact();
      }
      iterate = step.iterate();
      length = step.length();
    }
  }

  private Optional<Candidate> test(Iterate iterate, Residuals residuals) {
    remember(iterate, residuals);
    if (schedule.isMet(residuals)) {
      Point point = centre.point(iterate, !margin.isRelaxed());
      Ruling ruling = referee.judge(point);
      if (PlainNewton.TRACE) System.out.println("   " + ruling);
      if (ruling == Ruling.ACCEPTED) {
        return Optional.of(new Candidate(Status.OPTIMAL, point, budget.effort(), ""));
      }
      refusals++;
      if (ruling == Ruling.INACCURATE) {
        schedule.tighten();
      }
    }
    boolean stalled = sinceBest > PATIENCE || refusals > MAX_REFUSALS;
    return conflict(iterate, residuals)
        .or(() -> budget.exhausted().map(this::bestSoFar))
        .or(() -> stalled ? Optional.of(bestSoFar(Status.NUMERICAL_ERROR)) : Optional.empty());
  }

  private void remember(Iterate iterate, Residuals residuals) {
    double score =
        Math.max(residuals.worst(), residuals.gap / (1 + residuals.distance * residuals.distance));
    sinceBest = score < 0.9 * bestScore ? 0 : sinceBest + 1;
    if (score < bestScore) {
      best = iterate;
      bestScore = score;
    }
  }

  /**
   * Where the constraints conflict, the error stops falling and their multipliers grow into a
   * proof.
   */
  private Optional<Candidate> conflict(Iterate iterate, Residuals residuals) {
    boolean lagging = residuals.error > 0.3 * lastError;
    lastError = residuals.error;
    if (!lagging || !equations.canConflict()) {
      return Optional.empty();
    }
    double[] hard = new double[equations.size];
    for (int e = 0; e < hard.length; e++) {
      hard[e] = equations.pinned[e] ? iterate.y()[e] : 0;
    }
    equations.addBounds(iterate.price(), hard);
    Conflict conflict =
        Conflict.of(equations.problem, kernels, equations.unscaledMultipliers(hard));
    if (PlainNewton.TRACE) System.out.println("        room " + conflict.room());
    if (!margin.isRuledOutBy(conflict.room())) {
      return Optional.empty();
    }
    return Optional.of(
        new Candidate(Status.PRIMAL_INFEASIBLE, conflict.proof(), budget.effort(), ""));
  }

  private Candidate bestSoFar(Status claim) {
    centre.decomposeAt(best);
    return new Candidate(claim, centre.point(best, false), budget.effort(), "");
  }
}
