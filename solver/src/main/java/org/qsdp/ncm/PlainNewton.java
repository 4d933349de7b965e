package org.qsdp.ncm;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Precision;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Status;

/**
 * The fast path for a problem with no weights, fixed entries or bounds: the recentred method at the
 * end of its path, μ = 0, where a margin on the floor keeps X definite. It decomposes in single
 * precision while that resolves the spectrum, and finishes by {@link Refinement}.
 */
public final class PlainNewton {
  private static final int MAX_ITERATIONS = 25;
  private static final int MAX_HALVINGS = 6;
  private static final int MAX_SWEEPS = 12;
  static double REFINE_BELOW = Double.parseDouble(System.getProperty("rb", "2e-2"));
  static double SLOW = Double.parseDouble(System.getProperty("slow", "0.25"));
  static double FORCE = Double.parseDouble(System.getProperty("force", "1e-2"));
  static double RFORCE = Double.parseDouble(System.getProperty("rforce", "1e-2"));
  static boolean TRACE = Boolean.getBoolean("trace");

  /** Single precision serves while the error is this many times the noise in its eigenvalues. */
  private static final double SIGNAL = 10;

  private final NcmProblem problem;
  private final double floor;
  private final double tolerance;
  private final Kernels kernels;
  private final Budget budget;
  private final Referee referee;

  private PlainIterate iterate;
  private OptionalDouble inputMinEigenvalue = OptionalDouble.empty();

  /** Solves for X ⪰ floor × I, a little above the problem's own floor. */
  public PlainNewton(
      NcmProblem problem,
      double floor,
      double tolerance,
      Kernels kernels,
      Budget budget,
      Referee referee) {
    this.problem = problem;
    this.floor = floor;
    this.tolerance = tolerance;
    this.kernels = kernels;
    this.budget = budget;
    this.referee = referee;
    iterate = new PlainIterate(kernels, problem.matrix(), 1 - floor, Precision.SINGLE);
  }

  public static boolean suits(NcmProblem problem) {
    return !problem.shape().entrywise() && !problem.hasAssetWeights();
  }

  /**
   * An accepted point, or the iterate at a limit; empty where the careful method should take over.
   */
  public Optional<Candidate> solve() {
    try {
      start();
      return iterateFrom(Math.min(tolerance / 2, Math.max(1e-2 * iterate.error(), 1e-13)));
    } catch (ArithmeticException overflow) {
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
      useDoublePrecision();
      decomposeAt(diagonal);
    }
    if (Points.hasUnitDiagonal(problem.matrix())) {
      inputMinEigenvalue = OptionalDouble.of(iterate.rayleighQuotient());
    }
  }

  private Optional<Candidate> iterateFrom(double goal) {
    double length = Double.NaN;
    for (int count = 0; count < MAX_ITERATIONS && length != 0; count++) {
      double error = iterate.error();
      budget.report(0, error, 0, 0, length);
      if (TRACE)
        System.out.printf(
            "  it %d single=%s err %.2e k=%d len %.2f cg %d%n",
            count,
            iterate.isSingle(),
            error,
            iterate.linearisation().thin().width(),
            length,
            budget.effort().cgIterations());
      Optional<Status> limit = budget.exhausted();
      if (!iterate.isSingle() && error <= goal) {
        return asItStands().filter(this::accepted).map(point -> candidate(Status.OPTIMAL, point));
      }
      if (limit.isPresent()) {
        return asItStands().map(point -> candidate(limit.get(), point));
      }
      budget.countIteration();
      double[] step = iterate.newtonStep(budget.conjugateGradients(), iterate.residual(), FORCE);
      if (error < REFINE_BELOW) {
        Refined refined = refine(step, goal);
        if (refined.point().filter(this::accepted).isPresent()) {
          budget.report(0, refined.error(), 0, 0, 1);
          return refined.point().map(point -> candidate(Status.OPTIMAL, point));
        }
        if (iterate.isSingle()
            && (refined.point().isPresent() || refined.error() < SIGNAL * iterate.noise())) {
          step = Vectors.plusScaled(iterate.diagonal(), 1, refined.step());
          useDoublePrecision();
          decomposeAt(step);
          continue;
        }
        step = refined.step();
      }
      length = searchAlong(step);
    }
    return Optional.empty();
  }

  /**
   * How far refinement came: the change in d, the error that it expects, and a point if it
   * converged.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Refined(double[] step, double error, Optional<Point> point) {}

  /** Sweeps while that pays better than a new decomposition would. */
  private Refined refine(double[] first, double goal) {
    try (Refinement refinement = new Refinement(kernels, problem.matrix(), iterate)) {
      double[] step = first;
      double error = iterate.error();
      for (int sweep = 0; sweep < MAX_SWEEPS && !budget.outOfTime(); sweep++) {
        double previous = error;
        error = refinement.sweep(step);
        if (TRACE)
          System.out.printf("     sweep err %.2e cg %d%n", error, budget.effort().cgIterations());
        if (!(error <= goal || error < SLOW * previous)) {
          error = previous;
          break;
        }
        if (error <= goal) {
          return new Refined(moved(refinement), error, refinement.finish(problem, floor));
        }
        step = iterate.newtonStep(budget.conjugateGradients(), refinement.residual(), RFORCE);
      }
      return new Refined(moved(refinement), error, Optional.empty());
    }
  }

  private double[] moved(Refinement refinement) {
    return Vectors.plusScaled(refinement.diagonal(), -1, iterate.diagonal());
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

  private Optional<Point> asItStands() {
    if (iterate.isSingle()) {
      double[] diagonal = iterate.diagonal();
      useDoublePrecision();
      decomposeAt(diagonal);
    }
    try (Refinement refinement = new Refinement(kernels, problem.matrix(), iterate)) {
      return refinement.finish(problem, floor);
    }
  }

  private void useDoublePrecision() {
    iterate.close();
    iterate = new PlainIterate(kernels, problem.matrix(), 1 - floor, Precision.DOUBLE);
  }

  private void decomposeAt(double[] diagonal) {
    budget.countEvaluation();
    iterate.decomposeAt(diagonal);
  }

  private boolean accepted(Point point) {
    return referee.judge(point) == Referee.Ruling.ACCEPTED;
  }

  private Candidate candidate(Status claim, Point point) {
    return new Candidate(claim, point, budget.effort(), "");
  }
}
