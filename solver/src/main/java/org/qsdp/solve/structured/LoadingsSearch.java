package org.qsdp.solve.structured;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.qsdp.check.UnmetTolerance;
import org.qsdp.check.structured.FactorSpectrum;
import org.qsdp.check.structured.LoadingsChecker;
import org.qsdp.check.structured.LoadingsChecker.Verdict;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.AssetNames;
import org.qsdp.ncm.structured.DescentCounter;
import org.qsdp.ncm.structured.LoadingsMethod;
import org.qsdp.ncm.structured.LoadingsMethod.LocalFit;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Repair;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Solution.Structure;
import org.qsdp.problem.Status;
import org.qsdp.solve.stage.StageContext;

/** Descends from one starting point after another, until the checker proves a global minimum. */
final class LoadingsSearch {
  private static final String NOT_PROVED =
      "This is a local minimum. distance_bound says how much nearer the global one could be.";

  /** Further starts where local minima lie far apart: with entry weights or unknown entries. */
  private static final int RESTARTS = 8;

  /** Up to this order they cost so little that every problem gets them. */
  private static final int ALWAYS_RESTART_UP_TO = 40;

  /** A start replaces the best one if it is lower by this share, and so is another minimum. */
  private static final double DISTINCT = 1e-9;

  /**
   * A relative gap within this many tolerances may be due to the error, as when eigenvalues tie.
   */
  private static final double NEAR_MISS = 1e4;

  /** A near miss is solved again at most this often, each time to a hundredth of the tolerance. */
  private static final int REFINEMENTS = 3;

  private final NcmProblem problem;
  private final Kernels kernels;
  private final double tolerance;
  private final DescentCounter work;
  private final LoadingsMethod method;
  private final LoadingsChecker checker;

  private record Checked(LocalFit fit, Verdict verdict) {}

  LoadingsSearch(StageContext context, Kernels arena) {
    problem = context.problem();
    kernels = arena;
    tolerance = context.settings().tolerance();
    work = new DescentCounter(context.settings(), context.monitor());
    method = new LoadingsMethod(problem, arena, work);
    checker = new LoadingsChecker(problem, arena, tolerance);
  }

  Findings run() {
    boolean uneven = problem.hasEntryWeights() || problem.hasUnknowns();
    int restarts = uneven || problem.order() <= ALWAYS_RESTART_UP_TO ? RESTARTS : 0;
    LocalFit fit = method.solve(0, tolerance);
    Checked best = refined(checked(fit));
    for (int start = 1; start <= restarts && !best.verdict.global() && !metLimit(fit); start++) {
      fit = method.solve(start, tolerance);
      boolean lower = fit.value() < (1 - DISTINCT) * best.fit.value();
      boolean converged = fit.ending() == Status.STATIONARY;
      if (best.verdict.stationary() ? lower && converged : lower || converged) {
        best = refined(checked(fit));
      }
    }
    return findings(best.fit, best.verdict);
  }

  private static boolean metLimit(LocalFit fit) {
    return fit.ending() == Status.ITERATION_LIMIT || fit.ending() == Status.TIME_LIMIT;
  }

  private Checked checked(LocalFit fit) {
    return new Checked(fit, checker.check(fit.loadings()));
  }

  private Checked refined(Checked first) {
    Checked best = first;
    for (int round = 1; round <= REFINEMENTS && isNearMiss(best.verdict); round++) {
      double gap = best.verdict.certificate().relativeGap();
      Checked next = checked(method.refine(best.fit, tolerance / Math.pow(100, round)));
      best = next.verdict.stationary() ? next : best;
      boolean gapStays = next.verdict.certificate().relativeGap() > Math.max(gap / 2, tolerance);
      if (gapStays || next.fit.ending() != Status.STATIONARY) {
        break;
      }
    }
    return best;
  }

  private boolean isNearMiss(Verdict verdict) {
    return verdict.stationary()
        && !verdict.global()
        && verdict.certificate().relativeGap() <= NEAR_MISS * tolerance;
  }

  private Findings findings(LocalFit fit, Verdict verdict) {
    Repair repair =
        verdict
            .deviation()
            .repair(
                Results.minEigenvalue(problem.matrix(), kernels),
                FactorSpectrum.minEigenvalue(fit.loadings())
                    .orElseGet(() -> Results.minEigenvalue(verdict.x(), kernels)),
                verdict.distanceBound());
    Status status = verdict.global() ? Status.OPTIMAL : Status.STATIONARY;
    String message = verdict.global() ? "" : NOT_PROVED;
    if (!verdict.stationary()) {
      double error =
          Math.max(verdict.certificate().primalResidual(), verdict.certificate().dualResidual());
      UnmetTolerance unmet = new UnmetTolerance(fit.ending(), error, tolerance);
      status = unmet.status();
      message = unmet.message();
    }
    return new Findings(
            status,
            Results.point(verdict.x()),
            verdict.certificate(),
            repair,
            work.effort(),
            message,
            warnings())
        .with(new Structure(fit.loadings(), OptionalDouble.empty()));
  }

  private List<String> warnings() {
    int[] loose =
        IntStream.range(0, problem.order()).filter(i -> !checker.isDetermined(i)).toArray();
    if (loose.length == 0 || problem.order() == 1) {
      return List.of();
    }
    return List.of(
        "The loadings of %s mean nothing: no known correlation with a weight decides them."
            .formatted(AssetNames.of(problem, loose)));
  }
}
