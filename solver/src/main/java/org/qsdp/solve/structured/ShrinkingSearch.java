package org.qsdp.solve.structured;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.qsdp.check.UnmetTolerance;
import org.qsdp.check.structured.ShrinkingChecker;
import org.qsdp.check.structured.ShrinkingChecker.Verdict;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.AssetNames;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.structured.DescentCounter;
import org.qsdp.ncm.structured.Shrinking;
import org.qsdp.ncm.structured.Shrinking.Crossing;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Repair;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Solution.Structure;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;
import org.qsdp.solve.stage.StageContext;

/** Tries α = 0, the pencil, Newton's method, and last Newton's method below the floor. */
final class ShrinkingSearch {
  private static final String SINGULAR =
      "The entries that are kept leave no definite matrix above the floor, so the floor holds to"
          + " 1e-8 rather than exactly.";

  private static final String WEIGHTS =
      "The weights count in the distance only: the least shrinkage is the same for all weights. To"
          + " spare an entry, fix it or give shrink a matrix of the shares to keep.";

  /**
   * Kept entries that admit only singular matrices get an interior from a floor this much lower.
   */
  private static final double LOWERING = 2e-9;

  /** A conflict names the variables whose part in the proof is this share of the largest. */
  private static final double INVOLVED = 1e-2;

  private final NcmProblem problem;
  private final Kernels kernels;
  private final double tolerance;
  private final Margin margin;
  private final DescentCounter work;
  private final Shrinking method;
  private final ShrinkingChecker checker;

  ShrinkingSearch(StageContext context) {
    problem = context.problem();
    kernels = context.kernels();
    tolerance = context.settings().tolerance();
    margin = context.margin();
    work = new DescentCounter(context.settings(), context.monitor());
    method = new Shrinking(problem, kernels, work);
    checker = new ShrinkingChecker(problem, kernels, tolerance, margin.size());
  }

  Findings run() {
    double floor = margin.floor(problem);
    double lowest = Results.lowestValid(problem, margin);
    Optional<Verdict> direct =
        checker
            .check(0, lowest)
            .or(
                () -> {
                  OptionalDouble alpha = method.fromPencil(floor);
                  return alpha.isPresent()
                      ? checker.check(alpha.getAsDouble(), lowest).filter(Verdict::least)
                      : Optional.empty();
                });
    if (direct.isPresent()) {
      return findings(direct.get(), "");
    }
    double slack = (floor - problem.minEigenvalue()) / 2;
    Crossing crossing = method.byNewton(floor, slack);
    if (crossing.claim() != Status.PRIMAL_INFEASIBLE) {
      return conclude(crossing, lowest, "");
    }
    if (!checker.provesInfeasible(crossing.proof(), LOWERING)) {
      double lowered = problem.minEigenvalue() - LOWERING;
      crossing = method.byNewton(lowered, margin.size() / 2);
      if (crossing.claim() != Status.PRIMAL_INFEASIBLE) {
        return conclude(crossing, lowered - margin.size(), SINGULAR);
      }
    }
    return conflict(crossing.proof());
  }

  private Findings conclude(Crossing crossing, double lowest, String remark) {
    Status failure = crossing.claim() == Status.OPTIMAL ? Status.NUMERICAL_ERROR : crossing.claim();
    return checker
        .check(crossing.alpha(), lowest)
        .map(verdict -> findings(verdict, remark))
        .orElseGet(() -> Findings.without(failure, work.effort(), "No valid mixture was reached."));
  }

  private Findings findings(Verdict verdict, String remark) {
    double alpha = verdict.certificate().primalObjective();
    OptionalDouble known = method.unshrunkMinEigenvalue();
    boolean unitDiagonal = Points.hasUnitDiagonal(problem.matrix());
    double least =
        alpha > 0 ? verdict.minEigenvalue() : Results.minEigenvalue(verdict.x(), kernels);
    double input =
        unitDiagonal && (alpha == 0 || known.isPresent())
            ? known.orElse(least)
            : Results.minEigenvalue(problem.matrix(), kernels);
    Repair repair = verdict.deviation().repair(input, least, verdict.distanceBound());
    UnmetTolerance unmet =
        new UnmetTolerance(
            Status.NUMERICAL_ERROR, alpha - verdict.certificate().dualObjective(), tolerance);
    return new Findings(
            verdict.least() ? Status.OPTIMAL : unmet.status(),
            Results.point(verdict.x()),
            verdict.certificate(),
            repair,
            work.effort(),
            verdict.least() ? remark : unmet.message(),
            problem.hasAssetWeights() || problem.hasEntryWeights() ? List.of(WEIGHTS) : List.of())
        .with(new Structure(null, OptionalDouble.of(alpha)));
  }

  /** Infeasibility, with Z = Σ uuᵀ as its proof, if the checker accepts that. */
  private Findings conflict(List<double[]> proof) {
    if (!checker.provesInfeasible(proof, 0)) {
      return Findings.without(
          Status.NUMERICAL_ERROR,
          work.effort(),
          "No mixture seems to be valid, but the proof failed its check.");
    }
    int n = problem.order();
    SymmetricMatrix z =
        SymmetricMatrix.of(n, (i, j) -> proof.stream().mapToDouble(u -> u[i] * u[j]).sum());
    double[] parts = IntStream.range(0, n).mapToDouble(i -> z.get(i, i)).toArray();
    double largest = Arrays.stream(parts).max().orElseThrow();
    int[] involved = IntStream.range(0, n).filter(i -> parts[i] >= INVOLVED * largest).toArray();
    String message =
        "No amount of shrinking gives a valid matrix. Keep less of the entries among %s."
            .formatted(AssetNames.of(problem, involved));
    Point point = new Point(BlockMatrix.of(), BlockMatrix.of(), BlockMatrix.of(z));
    return new Findings(
        Status.PRIMAL_INFEASIBLE, point, null, null, work.effort(), message, List.of());
  }
}
