package org.qsdp.ncm.path;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.AcceptanceCheck;
import org.qsdp.ncm.AcceptanceCheck.Ruling;
import org.qsdp.ncm.Conflict;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.WorkCounter;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Status;

/**
 * The recentred HKM method for every kind of NCM problem. After each step it replaces X and Z by
 * the perfectly centred pair for the new multipliers, which one eigendecomposition gives.
 */
public final class RecentredMethod {
  /** The most equations for which the Schur matrix is ever formed. */
  public static final int MAX_DENSE_EQUATIONS = 2000;

  /** Iterations without a better iterate, after which the method has stalled. */
  private static final int PATIENCE = 40;

  private static final int MAX_REFUSALS = 8;

  /**
   * A search with more cuts than this blames the direction, or thrice as many far from the path.
   */
  private static final int TRUSTED_CUTS = 3;

  private static final double FAR = 0.1;

  private final ConstrainedEntries equations;
  private final Kernels kernels;
  private final WorkCounter budget;
  private final AcceptanceCheck referee;
  private final Margin margin;
  private final CentralPoint centre;
  private final BarrierSchedule schedule;

  private Iterate best;
  private double bestScore = Double.POSITIVE_INFINITY;
  private int sinceBest;
  private int refusals;
  private double lastError = Double.POSITIVE_INFINITY;

  private RecentredMethod(
      NcmProblem problem,
      Margin margin,
      double tolerance,
      Kernels kernels,
      WorkCounter budget,
      AcceptanceCheck referee) {
    this.kernels = kernels;
    this.budget = budget;
    this.referee = referee;
    this.margin = margin;
    equations = new ConstrainedEntries(problem, margin.floor(problem));
    centre = new CentralPoint(equations, kernels, budget);
    schedule = new BarrierSchedule(equations, tolerance);
    best = Iterate.first(equations, schedule.firstMu());
  }

  /** It claims primal infeasibility where the constraints leave no room for the margin. */
  public static Candidate solve(
      NcmProblem problem,
      Margin margin,
      double tolerance,
      Kernels kernels,
      WorkCounter budget,
      AcceptanceCheck referee) {
    try (Kernels arena = kernels.nested()) {
      RecentredMethod method =
          new RecentredMethod(problem, margin, tolerance, arena, budget, referee);
      try (SchurSystem schur = new SchurSystem(method.equations, arena, budget)) {
        return method.followPath(schur);
      } catch (ArithmeticException breakdown) {
        return method.bestSoFar(budget.exhausted().orElse(Status.NUMERICAL_ERROR));
      }
    }
  }

  private Candidate followPath(SchurSystem schur) {
    LineSearch lineSearch = new LineSearch(equations, centre, budget);
    centre.decomposeAt(best);
    Iterate iterate = centre.shiftToTrace(best);
    double length = Double.NaN;
    while (true) {
      Residuals at = new Residuals(equations, centre, iterate);
      if (schedule.shouldMoveAnchor(at)) {
        iterate = at.iterate.anchoredAt(at.x, schedule.growth(at));
        centre.decomposeAt(iterate);
        continue;
      }
      budget.report(iterate.mu() / iterate.t(), at.error, at.drift, at.gap, length);
      Optional<Candidate> end = accepted(at).or(() -> conflict(at)).or(() -> stopped(at));
      if (end.isPresent()) {
        return end.get();
      }
      budget.countIteration();
      Direction direction =
          new Direction(equations, centre, schur, at, schedule.nextMu(at), schedule.forcing(at));
      LineSearch.Step step = lineSearch.advance(at.iterate, direction);
      schedule.stepTaken(at, direction, step);
      if (step.cuts() > (at.error > FAR ? 3 : 1) * TRUSTED_CUTS) {
        schur.becomeExact();
      }
      iterate = step.iterate();
      length = step.length();
    }
  }

  private Optional<Candidate> accepted(Residuals at) {
    if (!schedule.isMet(at)) {
      return Optional.empty();
    }
    Point point = centre.point(at.iterate, !margin.isRelaxed());
    Ruling ruling = referee.judge(point);
    if (ruling == Ruling.ACCEPTED) {
      return Optional.of(budget.candidate(Status.OPTIMAL, point));
    }
    refusals++;
    schedule.refused(ruling, at);
    return Optional.empty();
  }

  /**
   * Where the constraints conflict, the error stops falling and their multipliers grow into a
   * proof.
   */
  private Optional<Candidate> conflict(Residuals at) {
    boolean lagging = at.error > 0.3 * lastError;
    lastError = at.error;
    if (!lagging || !equations.problem.isConstrained()) {
      return Optional.empty();
    }
    Conflict conflict =
        Conflict.of(equations.problem, kernels, at.iterate.hardMultipliers(equations));
    return margin.isRuledOutBy(conflict.room())
        ? Optional.of(budget.candidate(Status.PRIMAL_INFEASIBLE, conflict.proof()))
        : Optional.empty();
  }

  /** Keeps the best iterate, and returns it at a limit or a stall. */
  private Optional<Candidate> stopped(Residuals at) {
    double score = Math.max(at.worst(), at.gap / (1 + at.distance * at.distance));
    sinceBest = score < 0.9 * bestScore ? 0 : sinceBest + 1;
    if (score < bestScore) {
      best = at.iterate;
      bestScore = score;
    }
    boolean stalled = sinceBest > PATIENCE || refusals > MAX_REFUSALS;
    return budget
        .exhausted()
        .or(() -> stalled ? Optional.of(Status.NUMERICAL_ERROR) : Optional.empty())
        .map(this::bestSoFar);
  }

  /**
   * Unless it passes with them written in, the constraints give way, and X stays a correlation
   * matrix.
   */
  private Candidate bestSoFar(Status claim) {
    centre.decomposeAt(best);
    Point exact = centre.point(best, true);
    boolean keep = !equations.problem.isConstrained() || referee.judge(exact) == Ruling.ACCEPTED;
    return budget.candidate(claim, keep ? exact : centre.point(best, false));
  }
}
