package org.qsdp.ncm.structured;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Status;

/**
 * Finds local minima over loadings F. Under a rank limit the rows of F have length 1. A factor
 * model gets a last column √ψ that brings them to length 1, so one method serves both.
 */
public final class LoadingsMethod {
  /** Below this rank, a spare dimension lets rows pass each other and avoids the worst minima. */
  private static final int SPARE_DIMENSION_BELOW = 20;

  /** The solve in the spare dimension only has to find the right valley. */
  private static final double ROUGH_TOLERANCE = 1e-4;

  /** A row of a factor model starts at most this long, as the method cannot leave ψᵢ = 0. */
  private static final double START_LENGTH = 0.95;

  /** A longer row is near the boundary. One that is pulled inwards resumes from this length. */
  private static final double RESUME_LENGTH = 0.999;

  /** Descents of a factor model, each ten times as exact, until no row would move. */
  private static final int FACTOR_ROUNDS = 6;

  private final boolean factorModel;
  private final int k;
  private final int startWidth;
  private final double commonVariance;
  private final Kernels kernels;
  private final FitData data;
  private final ThinMatrix principalComponents;
  private final FitObjective objective;
  private final TrustRegion trustRegion;

  /**
   * Where a descent ended.
   *
   * @param loadings F as rows, with orthogonal columns, longest first, largest entries positive
   * @param value the objective, on a scale that serves to compare the fits of one method
   * @param ending {@code STATIONARY}, a limit, or {@code NUMERICAL_ERROR} for a stall
   */
  @SuppressWarnings("ArrayRecordComponent") // Fits are never compared as values.
  public record LocalFit(double[][] loadings, double value, Status ending) {}

  /** Prepares a problem with a rank limit or factors. Its matrices live as long as the arena. */
  public LoadingsMethod(NcmProblem problem, Kernels arena, DescentCounter work) {
    factorModel = problem.factors().isPresent();
    k = problem.shape().loadings();
    boolean spare = !factorModel && k < Math.min(SPARE_DIMENSION_BELOW, problem.order());
    startWidth = spare ? k + 1 : k;
    commonVariance = 1 - problem.minEigenvalue();
    kernels = arena;
    data = new FitData(problem);
    principalComponents = PrincipalComponents.of(data, startWidth, arena);
    objective =
        SeparableObjective.suits(data)
            ? new SeparableObjective(data, startWidth, arena)
            : new EntrywiseObjective(data, startWidth, arena);
    trustRegion = new TrustRegion(data, objective, arena, work);
  }

  /**
   * Descends from start 0, the principal components, or from the random point of a later number.
   */
  public LocalFit solve(int start, double tolerance) {
    ThinMatrix f =
        start == 0
            ? principalComponents.copy()
            : ThinMatrix.gaussian(data.order(), startWidth, start);
    if (factorModel) {
      f.limitRows(START_LENGTH);
      return fitFactors(f, tolerance);
    }
    // The spare dimension tends to lead all starts to one minimum, so every second goes without.
    if (startWidth > k && start % 2 == 0) {
      f.normaliseRows();
      trustRegion.descend(f, startWidth, ROUGH_TOLERANCE);
    }
    return fitRank(f.first(k), tolerance);
  }

  /** Continues a descent to a smaller tolerance. */
  public LocalFit refine(LocalFit fit, double tolerance) {
    ThinMatrix f = ThinMatrix.ofRows(fit.loadings());
    f.scale(1 / Math.sqrt(commonVariance));
    return factorModel ? fitFactors(f, tolerance) : fitRank(f, tolerance);
  }

  private LocalFit fitRank(ThinMatrix f, double tolerance) {
    Status ending = Status.STATIONARY;
    if (k == 1) {
      SignSearch.descend(data, f.column(0));
    } else {
      f.normaliseRows();
      ending = trustRegion.descend(f, k, tolerance);
    }
    double value = objective.evaluate(f, f.copy());
    PrincipalAxes.standardise(f, kernels);
    f.normaliseRows();
    return new LocalFit(f.toRows(), value, ending);
  }

  private LocalFit fitFactors(ThinMatrix f, double tolerance) {
    ThinMatrix gradient = f.copy();
    for (int round = 0; ; round++) {
      double[] slack = f.rowDots(f);
      Arrays.setAll(slack, i -> Math.sqrt(Math.max(1 - slack[i], 0)));
      Status ending = trustRegion.descend(f.beside(slack), k, tolerance / Math.pow(10, round));
      double value = objective.evaluate(f, gradient);
      ThinMatrix move = projectedMove(f, gradient);
      double[] squares = move.rowDots(move);
      if (Arrays.stream(squares).allMatch(square -> square <= tolerance * tolerance)) {
        return factorFit(f, value, Status.STATIONARY);
      }
      if (ending != Status.STATIONARY || round == FACTOR_ROUNDS - 1) {
        return factorFit(f, value, ending == Status.STATIONARY ? Status.NUMERICAL_ERROR : ending);
      }
      settleBoundary(f, move, tolerance);
    }
  }

  /**
   * Near ψᵢ = 0 the spheres damp a pull by √ψᵢ, so a row creeps towards the boundary or cannot
   * leave it. Such a row is put on the boundary, or well inside, as it is pulled.
   */
  private static void settleBoundary(ThinMatrix f, ThinMatrix move, double tolerance) {
    double[] outwards = move.rowDots(f);
    double[] factors = f.rowDots(f);
    for (int i = 0; i < factors.length; i++) {
      double length = Math.sqrt(factors[i]);
      boolean stuck = length > RESUME_LENGTH && Math.abs(outwards[i]) > tolerance / 2;
      factors[i] = stuck ? (outwards[i] > 0 ? 1 : RESUME_LENGTH) / length : 1;
    }
    f.scaleRows(factors);
  }

  /** A projected gradient step, which the spheres hide where ψᵢ = 0. */
  private ThinMatrix projectedMove(ThinMatrix f, ThinMatrix gradient) {
    ThinMatrix move = f.copy();
    move.subtractRows(
        Arrays.stream(data.rowWeights()).map(s -> 1 / (s * data.order())).toArray(), gradient);
    move.limitRows(1);
    move.addScaled(-1, f);
    return move;
  }

  private LocalFit factorFit(ThinMatrix f, double value, Status ending) {
    // A row that nothing decides would stay where it started.
    f.scaleRows(data.weightedRows());
    PrincipalAxes.standardise(f, kernels);
    // ψᵢ = 1 − ‖fᵢ‖² must not come out below the floor, in whatever order a user sums it.
    f.limitRows(1 - (k + 4) * Math.ulp(1.0));
    f.scale(Math.sqrt(commonVariance));
    return new LocalFit(f.toRows(), value, ending);
  }
}
