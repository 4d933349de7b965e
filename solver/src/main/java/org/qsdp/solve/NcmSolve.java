package org.qsdp.solve;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import org.qsdp.hkm.restatement.NcmRestatement;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.Conflict;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.WorkCounter;
import org.qsdp.ncm.newton.SemismoothNewton;
import org.qsdp.ncm.path.RecentredMethod;
import org.qsdp.ncm.presolve.Completion;
import org.qsdp.ncm.presolve.TightBlocks;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/**
 * One solve on the correlation scale: from the cheapest way to the most careful, until one is
 * accepted.
 */
public final class NcmSolve {
  private static final String NOT_UNIQUE =
      "No completion of largest determinant fits the known entries, the bounds and the floor. The"
          + " unknown entries let the known ones move least, and may not be unique.";

  private final NcmProblem problem;
  private final Method method;
  private final Settings settings;
  private final Kernels kernels;
  private final Monitor monitor;
  private final Margin margin;
  private final WorkCounter budget;
  private final NcmAssessor judge;
  private OptionalDouble inputMinEigenvalue = OptionalDouble.empty();

  public NcmSolve(
      NcmProblem problem, Method method, Settings settings, Kernels kernels, Monitor monitor) {
    this.problem = problem;
    this.method = method;
    this.settings = settings;
    this.kernels = kernels;
    this.monitor = monitor;
    margin = Margin.of(settings.tolerance(), problem.order());
    budget = new WorkCounter(settings, monitor);
    judge = new NcmAssessor(problem, kernels, settings.tolerance(), margin);
  }

  public Findings run() {
    Optional<String> crossed = Conflict.crossedBounds(problem);
    if (crossed.isPresent()) {
      return Findings.without(Status.PRIMAL_INFEASIBLE, crossed.get());
    }
    return problem.hasUnknowns() ? complete() : unchanged().orElseGet(this::repair);
  }

  /** A valid G is its own answer, and a semidefinite one needs only the margin. */
  private Optional<Findings> unchanged() {
    SymmetricMatrix x = Points.clippedInput(problem);
    return guess(x)
        .or(() -> guess(Points.withConstraints(problem, Points.shrunk(x, margin.size()))));
  }

  private Findings complete() {
    Optional<SymmetricMatrix> completion = Completion.of(problem, 0, kernels, budget);
    Optional<Findings> largestDeterminant = completion.flatMap(this::guess);
    if (largestDeterminant.isPresent()) {
      return largestDeterminant.get();
    }
    Findings findings =
        completion
            .filter(missedFloor -> problem.minEigenvalue() > 0)
            .flatMap(
                missedFloor -> Completion.of(problem, problem.minEigenvalue(), kernels, budget))
            .flatMap(this::guess)
            .orElseGet(this::repair);
    boolean solved = findings.status() == Status.OPTIMAL || findings.status() == Status.INACCURATE;
    return solved ? findings.warning(List.of(NOT_UNIQUE)) : findings;
  }

  private Findings repair() {
    Optional<Conflict> tight = TightBlocks.find(problem, margin, kernels);
    if (tight.isPresent()) {
      return withoutMargin(tight.get());
    }
    Candidate candidate = fastPath().orElseGet(() -> iterate(margin));
    return candidate.claim() == Status.PRIMAL_INFEASIBLE
        ? withoutMargin(conflict(candidate))
        : judge.findings(candidate, inputMinEigenvalue);
  }

  /** The constraints leave no room for the margin. They may still admit a singular matrix. */
  private Findings withoutMargin(Conflict conflict) {
    if (Margin.RELAXED.isRuledOutBy(conflict.room())) {
      return judge.findings(conflict.narrowed(), budget.effort());
    }
    judge.allowSingular();
    Optional<Findings> direct =
        problem.hasUnknowns()
            ? Optional.empty()
            : guess(Points.shrunk(Points.clippedInput(problem), margin.size()));
    if (direct.isPresent()) {
      return direct.get();
    }
    Candidate candidate = iterate(Margin.RELAXED);
    return candidate.claim() == Status.PRIMAL_INFEASIBLE
        ? judge.findings(conflict(candidate).narrowed(), budget.effort())
        : judge.findings(candidate, inputMinEigenvalue);
  }

  private Optional<Findings> guess(SymmetricMatrix x) {
    return judge
        .tryGuess(x)
        .map(point -> judge.findings(budget.candidate(Status.OPTIMAL, point), inputMinEigenvalue));
  }

  private Optional<Candidate> fastPath() {
    if (method != Method.RECENTRED || !SemismoothNewton.suits(problem)) {
      return Optional.empty();
    }
    SemismoothNewton newton =
        new SemismoothNewton(problem, margin, settings.tolerance(), kernels, budget, judge);
    Optional<Candidate> candidate = newton.solve();
    inputMinEigenvalue = newton.inputMinEigenvalue();
    return candidate;
  }

  private Candidate iterate(Margin attempt) {
    return method == Method.RECENTRED
        ? RecentredMethod.solve(problem, attempt, settings.tolerance(), kernels, budget, judge)
        : restate(attempt);
  }

  /** Runs a method for problem (P), and writes the constraints into its X where there is room. */
  private Candidate restate(Margin attempt) {
    double floor = Math.max(attempt.floor(problem), problem.minEigenvalue());
    Candidate raw =
        NcmRestatement.solve(problem.withMinEigenvalue(floor), method, settings, kernels, monitor);
    budget.add(raw.effort());
    Point point = raw.point();
    if (point != null && raw.claim() != Status.PRIMAL_INFEASIBLE) {
      point = Points.tidied(problem, point, raw.claim() == Status.OPTIMAL && !attempt.isRelaxed());
    }
    return new Candidate(raw.claim(), point, budget.effort(), raw.message());
  }

  private Conflict conflict(Candidate infeasible) {
    return Conflict.of(
        problem, kernels, Points.dense(Objects.requireNonNull(infeasible.point()).y()));
  }
}
