package org.qsdp.ncm.newton;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Precision;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.AcceptanceCheck;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.WorkCounter;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Status;

/**
 * The fast path for a problem with no weights, fixed entries or bounds: the recentred method at the
 * end of its path, μ = 0, where the margin keeps X definite. It decomposes in single precision
 * while that resolves the spectrum, and finishes by {@link EigenpairRefinement}.
 */
public final class SemismoothNewton {
  /** With larger entries the problem is nearly linear, and needs the path. */
  private static final double LARGEST_ENTRY = 5;

  private static final int MAX_ITERATIONS = 12;
  private static final int MAX_HALVINGS = 6;
  private static final int MAX_SWEEPS = 12;
  private static final double FORCING = 1e-2;
  private static final double REFINE_BELOW = 2e-2;

  /** Sweeps that shrink the error by less than this, on average, lose to a new decomposition. */
  private static final double SLOWEST_SWEEP = 0.25;

  /** Single precision serves while the error is this many times the noise in its eigenvalues. */
  private static final double SIGNAL = 10;

  private final NcmProblem problem;
  private final double floor;
  private final double tolerance;
  private final Kernels kernels;
  private final WorkCounter budget;
  private final AcceptanceCheck referee;

  private PlainIterate iterate;
  private OptionalDouble inputMinEigenvalue = OptionalDouble.empty();

  public SemismoothNewton(
      NcmProblem problem,
      Margin margin,
      double tolerance,
      Kernels kernels,
      WorkCounter budget,
      AcceptanceCheck referee) {
    this.problem = problem;
    this.floor = margin.floor(problem);
    this.tolerance = tolerance;
    this.kernels = kernels;
    this.budget = budget;
    this.referee = referee;
    iterate = new PlainIterate(kernels, problem.matrix(), 1 - floor, Precision.SINGLE);
  }

  /** A floor τ shrinks X − τI by 1 − τ, which is the same as enlarging G. */
  public static boolean suits(NcmProblem problem) {
    return !problem.shape().entrywise()
        && !problem.hasAssetWeights()
        && Points.largestOffDiagonal(problem.matrix())
            <= LARGEST_ENTRY * (1 - problem.minEigenvalue());
  }

  /**
   * An accepted point, or the iterate at a limit; empty where the careful method should take over.
   */
  public Optional<Candidate> solve() {
    try {
      start();
      // For a nearly valid G the error also has to be small beside the distance.
      return converge(Math.min(tolerance / 2, Math.max(1e-2 * iterate.error(), 1e-13)));
    } catch (ArithmeticException breakdown) {
      return Optional.empty();
    } finally {
      iterate.close();
    }
  }

  /** The smallest eigenvalue of G, where the first decomposition showed it. */
  public OptionalDouble inputMinEigenvalue() {
    return inputMinEigenvalue;
  }

  private void start() {
    double[] diagonal = new double[problem.order()];
    Arrays.fill(diagonal, 1 - floor);
    decomposeAt(diagonal);
    if (iterate.isSingle() && -iterate.lowestEigenvalue() < 100 * SIGNAL * iterate.noise()) {
      decomposeInDoubleAt(diagonal);
    }
    if (Points.hasUnitDiagonal(problem.matrix())) {
      inputMinEigenvalue = OptionalDouble.of(iterate.rayleighQuotient());
    }
  }

  private Optional<Candidate> converge(double goal) {
    double length = Double.NaN;
    for (int count = 0; count < MAX_ITERATIONS && length != 0; count++) {
      budget.report(0, iterate.error(), 0, 0, length);
      if (!iterate.isSingle() && iterate.error() <= goal) {
        return ifAccepted(asItStands());
      }
      Optional<Status> limit = budget.exhausted();
      if (limit.isPresent()) {
        return Optional.of(budget.candidate(limit.get(), asItStands()));
      }
      budget.countIteration();
      double[] step = newtonStep(iterate.residual());
      double expected = iterate.error();
      if (expected < REFINE_BELOW * patience()) {
        Refined refined = refine(step, goal);
        Optional<Candidate> end = refined.point.flatMap(this::ifAccepted);
        if (end.isPresent()) {
          budget.report(0, refined.error, 0, 0, 1);
          return end;
        }
        step = refined.step;
        expected = refined.error;
      }
      if (iterate.isSingle() && expected < Math.max(SIGNAL * iterate.noise(), 2 * goal)) {
        decomposeInDoubleAt(Vectors.plusScaled(iterate.diagonal(), 1, step));
        length = 1;
      } else {
        length = searchAlong(step);
      }
    }
    return Optional.empty();
  }

  /**
   * How far refinement came: the change in the diagonal, its error, and a point if that met the
   * goal.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Refined(double[] step, double error, Optional<Point> point) {}

  private Refined refine(double[] firstStep, double goal) {
    try (EigenpairRefinement refinement =
        new EigenpairRefinement(kernels, problem.matrix(), iterate)) {
      double previous = iterate.error();
      double error = refinement.sweep(firstStep);
      for (int sweeps = 1; error > goal && !budget.outOfTime(); sweeps++) {
        double spent = sweeps / patience();
        if (spent >= MAX_SWEEPS
            || error > Math.min(previous, Math.pow(SLOWEST_SWEEP, spent) * iterate.error())) {
          break;
        }
        previous = error;
        error = refinement.sweep(newtonStep(refinement.residual()));
      }
      double[] step = Vectors.plusScaled(refinement.diagonal(), -1, iterate.diagonal());
      return new Refined(
          step,
          error,
          error <= goal ? Optional.of(refinement.finish(problem, floor)) : Optional.empty());
    }
  }

  /**
   * With under a twelfth of the eigenpairs to follow, this many sweeps cost what one usually does.
   */
  private double patience() {
    return Math.max(1, 1 / (0.15 + 10.0 * iterate.thin().width() / problem.order()));
  }

  private double[] newtonStep(double[] residual) {
    return iterate.newtonStep(budget.conjugateGradients(), residual, FORCING);
  }

  /** Armijo's rule on the dual function. Returns the length taken, or 0 if none decreased it. */
  private double searchAlong(double[] step) {
    double[] origin = iterate.diagonal();
    double ceiling = iterate.merit() + 4 * problem.order() * iterate.noise();
    double slope = Vectors.dot(iterate.residual(), step);
    double length = 1;
    for (int halving = 0; halving <= MAX_HALVINGS; halving++, length /= 2) {
      decomposeAt(Vectors.plusScaled(origin, length, step));
      if (iterate.merit() <= ceiling - 1e-4 * length * slope || budget.outOfTime()) {
        return length;
      }
    }
    return 0;
  }

  /** Only a decomposition in double precision gives a semidefinite X without refinement. */
  private Point asItStands() {
    if (iterate.isSingle()) {
      decomposeInDoubleAt(iterate.diagonal());
    }
    try (EigenpairRefinement refinement =
        new EigenpairRefinement(kernels, problem.matrix(), iterate)) {
      return refinement.finish(problem, floor);
    }
  }

  private Optional<Candidate> ifAccepted(Point point) {
    return referee.judge(point) == AcceptanceCheck.Ruling.ACCEPTED
        ? Optional.of(budget.candidate(Status.OPTIMAL, point))
        : Optional.empty();
  }

  private void decomposeInDoubleAt(double[] diagonal) {
    iterate.close();
    iterate = new PlainIterate(kernels, problem.matrix(), 1 - floor, Precision.DOUBLE);
    decomposeAt(diagonal);
  }

  private void decomposeAt(double[] diagonal) {
    budget.countEvaluation();
    iterate.decomposeAt(diagonal);
  }
}
