package org.qsdp.check.structured;

import java.util.stream.IntStream;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Certificate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/** Judges the loadings of a rank limit or of a factor model, on the correlation scale. */
public final class LoadingsChecker {
  /** The squared lengths of the rows may miss 1 by rounding, and no more. */
  private static final double LENGTH_ROUNDING = 1e-12;

  /**
   * A global minimum's distance is within this many tolerances of its bound, as in a convex one.
   */
  private static final double DISTANCE_TOLERANCES = 100;

  private final NcmProblem problem;
  private final Kernels kernels;
  private final double tolerance;
  private final FitWeights weights;
  private final boolean factorModel;

  /**
   * What the checker found.
   *
   * @param x FFᵀ with a unit diagonal
   * @param certificate its primal residual is the error in the lengths of the rows, and its dual
   *     residual is the error in stationarity
   * @param distanceBound no matrix of the structure is nearer than this
   * @param stationary the rows have their lengths, and no small move helps
   * @param global the bound also meets the distance
   */
  public record Verdict(
      SymmetricMatrix x,
      Deviation deviation,
      Certificate certificate,
      double distanceBound,
      boolean stationary,
      boolean global) {}

  /** For a problem with a rank limit or factors, and without fixed entries or bounds. */
  public LoadingsChecker(NcmProblem problem, Kernels kernels, double tolerance) {
    this.problem = problem;
    this.kernels = kernels;
    this.tolerance = tolerance;
    weights = new FitWeights(problem);
    factorModel = problem.factors().isPresent();
  }

  /** Whether any known entry with a weight ties this variable to another. */
  public boolean isDetermined(int variable) {
    return weights.counts(variable);
  }

  /**
   * Judges F, given as rows. The bound holds whether or not F is stationary.
   *
   * @throws IllegalArgumentException unless F has the shape that the problem asks for
   */
  public Verdict check(double[][] loadings) {
    int n = problem.order();
    if (loadings.length != n || loadings[0].length != problem.shape().loadings()) {
      throw new IllegalArgumentException("The loadings do not have the problem's shape.");
    }
    try (Kernels arena = kernels.nested()) {
      Matrix scratch = arena.matrix(n, n);
      FitResiduals at = new FitResiduals(problem, weights, loadings, scratch, arena);
      Deviation deviation = Deviation.of(problem, at.x());
      double lengthError =
          IntStream.range(0, n).mapToDouble(i -> lengthError(at, i)).max().orElse(0);
      double moveError = IntStream.range(0, n).mapToDouble(i -> moveError(at, i)).max().orElse(0);
      boolean feasible = lengthError <= LENGTH_ROUNDING;

      double commonVariance = 1 - problem.minEigenvalue();
      double p = deviation.offDiagonal() / 2 / weights.scale() / commonVariance / commonVariance;
      double gap = feasible ? gap(new OptimalityGaps(at, weights, scratch, arena), p) : p;
      double bound = deviation.distanceAt(p > 0 ? 1 - gap / p : 0);
      Certificate certificate =
          new Certificate(
              deviation.distance() * deviation.distance() / 2,
              bound * bound / 2,
              gap / (1 + p + (p - gap)),
              lengthError,
              moveError);
      boolean stationary = feasible && moveError <= tolerance;
      return new Verdict(
          at.x(), deviation, certificate, bound, stationary, stationary && gap <= allowedGap(p));
    }
  }

  /** The least of the gaps, which are tried until one is small enough. As p ≥ 0, p is one too. */
  private double gap(OptimalityGaps gaps, double p) {
    double allowed = allowedGap(p);
    double gap = p;
    if (gap > allowed && factorModel) {
      gap = Math.min(gap, gaps.ofFactorGrowth());
    }
    if (gap > allowed) {
      gap = Math.min(gap, factorModel ? gaps.ofFactorDual(gap) : gaps.ofRankDual());
    }
    if (gap > allowed) {
      gap = Math.min(gap, gaps.ofConvexProblem(p, allowed));
    }
    return Math.max(gap, 0);
  }

  /**
   * The gap of a global minimum. Both tests count from the least weight, so that a heavy entry
   * cannot hide the error in the others.
   */
  private double allowedGap(double p) {
    double distance = Math.sqrt(2 * p);
    double slack = DISTANCE_TOLERANCES * tolerance * (distance + Math.sqrt(weights.least()));
    double ofDistance = slack >= distance ? p : slack * (distance - slack / 2);
    return Math.min(tolerance * (weights.least() + p), ofDistance);
  }

  private double lengthError(FitResiduals at, int i) {
    double excess = at.squaredLength(i) - 1;
    return factorModel ? Math.max(excess, 0) : Math.abs(excess);
  }

  /** How far row i is from stationary, on the scale of a gradient step of length 1 / (n sᵢ). */
  private double moveError(FitResiduals at, int i) {
    double[] f = at.loadings(i);
    double step = 1 / (problem.order() * weights.rowMean(i));
    if (factorModel) {
      double[] moved = Vectors.plusScaled(f, -step, at.gradient(i));
      return Vectors.norm(Vectors.plusScaled(f, -1 / Math.max(1, Vectors.norm(moved)), moved));
    }
    if (f.length == 1) {
      // The only move is a flip, which lowers p by 4 (fᵢ·(EF)ᵢ − Σⱼ Sᵢⱼ).
      return Math.max(step * (at.multiplier(i) - (problem.order() - 1) * weights.rowMean(i)), 0);
    }
    return step * Vectors.norm(Vectors.plusScaled(at.gradient(i), -at.multiplier(i), f));
  }
}
