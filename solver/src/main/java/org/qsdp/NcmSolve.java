package org.qsdp;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.qsdp.check.NcmChecker;
import org.qsdp.check.NcmChecker.Verdict;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.Budget;
import org.qsdp.ncm.Completion;
import org.qsdp.ncm.Conflict;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.PlainNewton;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.Recentred;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Repair;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/**
 * One solve on the correlation scale: from the cheapest way to the most careful, until one is
 * accepted.
 */
final class NcmSolve {
  private static final String NOT_UNIQUE =
      "The known entries have no definite completion within the constraints. The unknown entries"
          + " let the known ones move least, and may not be unique.";
  private static final String SINGULAR =
      "The constraints leave no definite matrix above the floor, so fixed entries, bounds and the"
          + " floor hold to 1e-8 rather than exactly.";

  private final NcmProblem problem;
  private final Method method;
  private final Settings settings;
  private final Kernels kernels;
  private final Monitor monitor;
  private final Margin margin;
  private final Budget budget;
  private final NcmChecker checker;
  private final NcmJudge judge;
  private final List<String> warnings = new ArrayList<>();
  private OptionalDouble inputMinEigenvalue = OptionalDouble.empty();

  NcmSolve(NcmProblem problem, Method method, Settings settings, Kernels kernels, Monitor monitor) {
    this.problem = problem;
    this.method = method;
    this.settings = settings;
    this.kernels = kernels;
    this.monitor = monitor;
    margin = Margin.of(settings.tolerance(), problem.order());
    budget = new Budget(settings, monitor);
    checker = new NcmChecker(problem, kernels, settings.tolerance(), margin.safeEigenvalue());
    judge = new NcmJudge(checker, settings.tolerance());
  }

  Findings run() {
    Optional<String> crossed = Conflict.crossedBounds(problem);
    if (crossed.isPresent()) {
      return Findings.without(Status.PRIMAL_INFEASIBLE, crossed.get());
    }
    Optional<Point> direct = problem.hasUnknowns() ? completed() : unchanged();
    if (direct.isPresent()) {
      return findings(new Candidate(Status.OPTIMAL, direct.get(), budget.effort(), ""));
    }
    Candidate candidate = fastPath().orElseGet(() -> iterate(margin));
    if (candidate.claim() == Status.PRIMAL_INFEASIBLE
        && !Margin.RELAXED.isRuledOutBy(conflict(candidate).room())) {
      judge.allowSingular();
      candidate = iterate(Margin.RELAXED);
    }
    return candidate.claim() == Status.PRIMAL_INFEASIBLE
        ? infeasible(candidate)
        : findings(candidate);
  }

  /** A valid G is its own answer, and a semidefinite one needs only the margin. */
  @SuppressWarnings("ReferenceEquality")
  private Optional<Point> unchanged() {
    SymmetricMatrix x = Points.clippedInput(problem);
    Optional<Point> valid = guess(x);
    if (valid.isPresent() && x == problem.matrix()) {
      inputMinEigenvalue = OptionalDouble.of(judge.verdict(valid.get()).minEigenvalue());
    }
    return valid.or(() -> guess(Points.withConstraints(problem, Points.shrunk(x, margin.size()))));
  }

  private Optional<Point> completed() {
    Optional<Point> completed = Completion.of(problem, kernels, budget).flatMap(this::guess);
    if (completed.isEmpty()) {
      warnings.add(NOT_UNIQUE);
    }
    return completed;
  }

  private Optional<Point> guess(SymmetricMatrix x) {
    return judge.tryGuess(x, definite -> Points.unforced(problem, definite));
  }

  private Optional<Candidate> fastPath() {
    if (method != Method.RECENTRED
        || !PlainNewton.suits(problem)
        || Boolean.getBoolean("careful")) {
      return Optional.empty();
    }
    double floor = problem.minEigenvalue() + margin.size();
    PlainNewton newton =
        new PlainNewton(problem, floor, settings.tolerance(), kernels, budget, judge);
    Optional<Candidate> candidate = newton.solve();
    inputMinEigenvalue = newton.inputMinEigenvalue();
    return candidate;
  }

  private Candidate iterate(Margin attempt) {
    return Recentred.solve(problem, attempt, settings.tolerance(), kernels, budget, judge);
  }

  private Conflict conflict(Candidate candidate) {
    return Conflict.of(
        problem, kernels, Points.dense(java.util.Objects.requireNonNull(candidate.point()).y()));
  }

  private Findings infeasible(Candidate candidate) {
    Conflict conflict = conflict(candidate).narrowed();
    Point proof = conflict.proof();
    if (!checker.provesInfeasible(proof)) {
      String message = "The constraints seem to conflict, but the proof did not pass the check.";
      return new Findings(
          Status.NUMERICAL_ERROR, null, null, null, candidate.effort(), message, List.of());
    }
    return new Findings(
        Status.PRIMAL_INFEASIBLE,
        proof,
        null,
        null,
        candidate.effort(),
        conflict.message(),
        List.of());
  }

  private Findings findings(Candidate candidate) {
    Point point = candidate.point();
    if (point == null) {
      return new Findings(
          candidate.claim(), null, null, null, candidate.effort(), candidate.message(), List.of());
    }
    Status status = judge.status(candidate.claim(), point);
    Verdict verdict = judge.verdict(point);
    double input = inputMinEigenvalue.orElseGet(() -> checker.minEigenvalue(problem.matrix()));
    Repair repair =
        new Repair(verdict.distance(), input, verdict.minEigenvalue(), verdict.maxChange());
    String message = status == Status.OPTIMAL && !verdict.usable() ? SINGULAR : candidate.message();
    return new Findings(
        status, point, verdict.certificate(), repair, candidate.effort(), message, warnings);
  }
}
