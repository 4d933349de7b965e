package org.qsdp.solve.structured;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.qsdp.check.structured.RoundingChecker;
import org.qsdp.check.structured.RoundingChecker.Verdict;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.Points;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.Effort;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Repair;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Solution.Structure;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;
import org.qsdp.problem.SymmetricMatrix.Entries;

/**
 * Makes a solution valid as printed. If plain rounding spoils it, X moves along a straight line
 * towards a matrix with more room above the floor, only as far as its rounding needs.
 */
public final class Rounding {
  /** Solves at other floors, before the floor is given up as a way to make room. */
  private static final int MOST_SOLVES = 6;

  /** The first share of the way to a solution at a raised floor. */
  private static final double FIRST_SHARE = 1.0 / 32;

  /** The first share of the way to a matrix that is far off, in steps of the grid. */
  private static final double FIRST_STEPS = 1.0 / 8;

  /** Halvings after the share was bracketed by doubling, which find it to a sixteenth. */
  private static final int BISECTIONS = 4;

  /** X moves towards the centre by at most this many times n steps of the grid. */
  private static final double FURTHEST = 10;

  private final NcmProblem correlations;
  private final Findings solved;
  private final Point point;
  private final Repair repair;
  private final SymmetricMatrix x;
  private final DecimalGrid grid;
  private final Kernels kernels;
  private final Function<NcmProblem, Findings> solver;
  private final boolean singular;
  private final RoundingChecker checker;
  private Effort effort;

  /** The status if no matrix is found. */
  private Status failure;

  /** A valid matrix, rounded at this share of the way along a line. */
  private record Rounded(SymmetricMatrix printed, Verdict verdict, double share) {}

  private Rounding(
      NcmProblem problem,
      NcmProblem correlations,
      Findings solved,
      double tolerance,
      Kernels kernels,
      Function<NcmProblem, Findings> solver) {
    this.correlations = correlations;
    this.solved = solved;
    this.kernels = kernels;
    this.solver = solver;
    point = Objects.requireNonNull(solved.point());
    repair = Objects.requireNonNull(solved.repair());
    x = Points.dense(point.x());
    grid = new DecimalGrid(problem, correlations);
    effort = solved.effort();
    failure = isLimit(solved.status()) ? solved.status() : Status.NUMERICAL_ERROR;
    // The floor must hold in other software too, whose eigenvalues differ by rounding.
    double rounding = 16 * problem.order() * Math.ulp(1.0);
    double lowest =
        Math.max(
            Results.lowestValid(problem, Margin.of(tolerance, problem.order())),
            problem.minEigenvalue() + rounding);
    // Constraints that admit only singular matrices leave the rounded one singular too.
    singular = grid.hasPegs() || (problem.factors().isEmpty() && repair.minEigenvalue() < lowest);
    checker =
        new RoundingChecker(
            problem, correlations, kernels, singular ? problem.minEigenvalue() - rounding : lowest);
  }

  /** Whether the problem asks for decimals, and these findings hold a matrix to round. */
  public static boolean applies(NcmProblem problem, Findings solved) {
    return problem.decimals().isPresent() && solved.point() != null && solved.repair() != null;
  }

  /**
   * The findings with X rounded and on the problem's own scale, or an ending that says that no such
   * X was found. The certificate, the bound and the multipliers stay those of the solve.
   *
   * @param correlations the problem on the correlation scale
   * @param solved its findings, which hold an X
   * @param solver solves further problems on that scale, without rounding
   */
  public static Findings apply(
      NcmProblem problem,
      NcmProblem correlations,
      Findings solved,
      double tolerance,
      Kernels kernels,
      Function<NcmProblem, Findings> solver) {
    Rounding rounding = new Rounding(problem, correlations, solved, tolerance, kernels, solver);
    return rounding.grid.obstacle().orElseGet(rounding::run).from(solved.stage());
  }

  private Findings run() {
    return tryAt(x::get, 0).or(this::withMoreRoom).map(this::findings).orElseGet(this::notFound);
  }

  private Optional<Rounded> withMoreRoom() {
    if (correlations.isStructured()) {
      // Towards its target a mixture stays a mixture, and a factor model stays one towards I.
      Entries end =
          correlations.isShrinking()
              ? (i, j) -> correlations.keep(i, j) * correlations.matrix().get(i, j)
              : (i, j) -> 0;
      return search(end, FIRST_STEPS * grid.step(), 1);
    }
    NcmProblem aligned = grid.alignedProblem();
    return atRaisedFloor(aligned)
        .or(
            () ->
                grid.countUnfitFixed() > 0
                    ? atRaisedFloor(released(aligned, x::get))
                    : Optional.empty())
        .or(() -> towardsCentre(aligned));
  }

  /**
   * Rounding errors are about uniform, so their matrix has a norm near step × √(n/3). The first
   * rise is that, and later ones bisect between too little room and a floor that cannot be met.
   */
  private Optional<Rounded> atRaisedFloor(NcmProblem problem) {
    double floor = problem.minEigenvalue();
    double tooLow = 0;
    double tooHigh = 1 - floor;
    double rise = Math.min(grid.step() * Math.sqrt(problem.order() / 3.0), tooHigh / 2);
    for (int solves = 0; solves < MOST_SOLVES; solves++) {
      Optional<SymmetricMatrix> end = solve(problem.withMinEigenvalue(floor + rise));
      Optional<Rounded> rounded = end.flatMap(matrix -> search(matrix::get, FIRST_SHARE, 1));
      // A solution that has no room at all leaves little hope that a smaller rise can be met.
      if (rounded.isPresent() || (end.isEmpty() && singular)) {
        return rounded;
      }
      tooLow = end.isPresent() ? rise : tooLow;
      tooHigh = end.isPresent() ? tooHigh : rise;
      rise = tooLow == 0 ? rise / 4 : Math.min(2 * rise, (tooLow + tooHigh) / 2);
    }
    return Optional.empty();
  }

  /**
   * Where the constraints hold an eigenvalue at the floor, the floor cannot rise. The others still
   * can, towards the matrix nearest to the identity.
   */
  private Optional<Rounded> towardsCentre(NcmProblem aligned) {
    double furthest = Math.min(FURTHEST * x.order() * grid.step(), 1);
    return solve(released(aligned, (i, j) -> i == j || aligned.isFixed(i, j) ? x.get(i, j) : 0))
        .flatMap(centre -> search(centre::get, FIRST_STEPS * grid.step(), furthest));
  }

  /** The problem for another matrix, in which only the entries that fit stay fixed. */
  private NcmProblem released(NcmProblem problem, Entries entries) {
    int n = problem.order();
    boolean[][] kept = new boolean[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        kept[i][j] = grid.isKept(i, j);
      }
    }
    SymmetricMatrix g = problem.matrix();
    NcmProblem other =
        problem.onCorrelations(
            SymmetricMatrix.of(n, (i, j) -> kept[i][j] ? g.get(i, j) : entries.at(i, j)));
    return problem.hasBounds()
        ? other
            .withLower(SymmetricMatrix.of(n, problem::lower).toArray())
            .withUpper(SymmetricMatrix.of(n, problem::upper).toArray())
            .withFixed(kept)
        : other.withFixed(kept);
  }

  /**
   * The X of a further solve. It need not be optimal, since the checker judges what comes of it.
   */
  private Optional<SymmetricMatrix> solve(NcmProblem problem) {
    if (failure == Status.TIME_LIMIT) {
      return Optional.empty();
    }
    Findings findings = solver.apply(problem);
    effort = effort.plus(findings.effort());
    Status status = findings.status();
    failure = isLimit(status) ? status : failure;
    return Optional.ofNullable(findings.point())
        .filter(found -> status.isSuccess() || status == Status.INACCURATE)
        .map(found -> Points.dense(found.x()));
  }

  /** Doubles the share of the way to the end until the rounding is valid, and then bisects. */
  private Optional<Rounded> search(Entries end, double first, double last) {
    double invalid = 0;
    double share = Math.min(first, last);
    Optional<Rounded> found = tryAt(end, share);
    while (found.isEmpty() && share < last) {
      invalid = share;
      share = Math.min(2 * share, last);
      found = tryAt(end, share);
    }
    for (int halving = 0; halving < BISECTIONS && found.isPresent(); halving++) {
      double middle = (invalid + found.get().share) / 2;
      Optional<Rounded> nearer = tryAt(end, middle);
      invalid = nearer.isPresent() ? invalid : middle;
      found = nearer.isPresent() ? nearer : found;
    }
    return found;
  }

  private Optional<Rounded> tryAt(Entries end, double share) {
    SymmetricMatrix printed =
        grid.round((i, j) -> x.get(i, j) + share * (end.at(i, j) - x.get(i, j)));
    return checker.check(printed).map(verdict -> new Rounded(printed, verdict, share));
  }

  private Findings findings(Rounded rounded) {
    Verdict verdict = rounded.verdict;
    // The bound was for the structure and the fixed entries as they were before rounding.
    double bound = Math.min(repair.distanceBound(), verdict.deviation().distance());
    double minEigenvalue = Results.minEigenvalue(verdict.x(), kernels);
    long unfit = grid.countUnfitFixed();
    String warning =
        "Fixed entries with more than %s were not kept exactly: %s of them."
            .formatted(grid.name(), unfit);
    return new Findings(
            solved.status(),
            new Point(BlockMatrix.of(rounded.printed), point.y(), point.z()),
            solved.certificate(),
            verdict.deviation().repair(repair.inputMinEigenvalue(), minEigenvalue, bound),
            effort,
            solved.message(),
            solved.warnings())
        .with(moved(solved.structure(), rounded.share))
        .warning(unfit > 0 ? List.of(warning) : List.of());
  }

  /** The loadings or the α of the matrix that was rounded. */
  private static Structure moved(Structure structure, double share) {
    double[][] loadings = structure.loadings();
    UnaryOperator<double[]> shorten = row -> Vectors.times(Math.sqrt(1 - share), row);
    OptionalDouble alpha =
        structure.shrinkage().stream().map(least -> least + share * (1 - least)).findAny();
    return new Structure(
        loadings == null ? null : Arrays.stream(loadings).map(shorten).toArray(double[][]::new),
        alpha);
  }

  private Findings notFound() {
    String message =
        "%s The rounding found no valid matrix of %s near the solution. %s"
            .formatted(
                solved.status().isSuccess() ? "" : solved.message(),
                grid.name(),
                isLimit(failure) ? "Raise the limit." : "Allow more decimals.");
    return Findings.without(failure, effort, message.strip());
  }

  private static boolean isLimit(Status status) {
    return status == Status.TIME_LIMIT || status == Status.ITERATION_LIMIT;
  }
}
