package org.qsdp.ncm.structured;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Finds the least α in [0, 1] at which G + αD has no eigenvalue below a floor (Higham, Strabić and
 * Šego, 2016). D = T − G leads to the target T = H ∘ G. Both G and T get a unit diagonal.
 */
public final class Shrinking {
  private final NcmProblem problem;
  private final Kernels kernels;
  private final DescentCounter work;
  private final int n;
  private OptionalDouble unshrunkMinEigenvalue = OptionalDouble.empty();

  /**
   * How Newton's method ended.
   *
   * @param claim {@code OPTIMAL}, {@code PRIMAL_INFEASIBLE} or a limit
   * @param alpha the last α
   * @param proof where no α works, one or two vectors u whose Σ uᵀ(G + αD − floor I)u is always
   *     negative
   */
  public record Crossing(Status claim, double alpha, List<double[]> proof) {}

  /** For a problem that shrinks and has no unknown entries. */
  public Shrinking(NcmProblem problem, Kernels kernels, DescentCounter work) {
    this.problem = problem;
    this.kernels = kernels;
    this.work = work;
    n = problem.order();
  }

  /** The smallest eigenvalue of G with a unit diagonal, if a solve came across it. */
  public OptionalDouble unshrunkMinEigenvalue() {
    return unshrunkMinEigenvalue;
  }

  /**
   * α from the lowest eigenvalue μ of the pencil (G − floor I, T − floor I), as μ / (μ − 1). Empty
   * unless T lies above the floor. It loses accuracy as T comes close to the floor.
   */
  public OptionalDouble fromPencil(double floor) {
    try (Kernels arena = kernels.nested()) {
      Matrix pencil = arena.matrix(n, n);
      writeMixture(0, floor, pencil);
      int first = firstKept();
      if (first < n && !reduce(pencil, first, endOfKept(first), floor, arena)) {
        return OptionalDouble.empty();
      }
      double[] values = new double[n];
      arena.eigenvalues(pencil, values);
      work.countEvaluation();
      if (first == n) {
        unshrunkMinEigenvalue = OptionalDouble.of(values[0] + floor);
      }
      double mu = values[0] / (1 - floor);
      return OptionalDouble.of(mu < 0 ? mu / (mu - 1) : 0);
    }
  }

  /**
   * Newton's method from α = 0, for any T. The lowest eigenvalue is concave in α, so no step passes
   * the crossing. It stops once that eigenvalue is within the slack of the floor.
   */
  public Crossing byNewton(double floor, double slack) {
    try (Kernels arena = kernels.nested()) {
      Matrix mixture = arena.matrix(n, n);
      double[] values = new double[n];
      double alpha = 0;
      double[] earlier = new double[n];
      double earlierSlope = 0;
      for (int steps = 0; ; steps++) {
        writeMixture(alpha, floor, mixture);
        arena.eigen(mixture, values);
        work.countEvaluation();
        if (steps == 0) {
          unshrunkMinEigenvalue = OptionalDouble.of(values[0] + floor);
        }
        if (values[0] >= -slack) {
          return new Crossing(Status.OPTIMAL, alpha, List.of());
        }
        double[] u = new double[n];
        mixture.readColumn(0, u);
        double slope = slope(u);
        if (values[0] + Math.max(slope, 0) * (1 - alpha) < -slack) {
          return new Crossing(
              Status.PRIMAL_INFEASIBLE, alpha, proof(earlier, earlierSlope, u, slope));
        }
        Optional<Status> limit = work.exhausted();
        if (limit.isPresent()) {
          return new Crossing(limit.get(), alpha, List.of());
        }
        double step = Math.min(1 - alpha, -values[0] / slope);
        work.countStep(-values[0], step);
        alpha += step;
        earlier = u;
        earlierSlope = slope;
      }
    }
  }

  /**
   * The earlier vector rules out every smaller α, and u every larger. Their slopes are made to
   * cancel.
   */
  private static List<double[]> proof(
      double[] earlier, double earlierSlope, double[] u, double slope) {
    if (slope >= 0 || earlierSlope == 0) {
      return List.of(u);
    }
    double share = earlierSlope / (earlierSlope - slope);
    return List.of(
        Vectors.times(Math.sqrt(1 - share), earlier), Vectors.times(Math.sqrt(share), u));
  }

  /** uᵀDu. */
  private double slope(double[] u) {
    SymmetricMatrix g = problem.matrix();
    double sum = 0;
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        sum += 2 * u[i] * u[j] * (problem.keep(i, j) - 1) * g.get(i, j);
      }
    }
    return sum;
  }

  /** The first variable of which T keeps some correlation, or n if T is the identity. */
  private int firstKept() {
    int j = 0;
    while (j < n && keepsNone(j, j + 1, n)) {
      j++;
    }
    return j;
  }

  /** One past the last such variable, given the first. */
  private int endOfKept(int first) {
    int end = n;
    while (keepsNone(end - 1, first, end - 1)) {
      end--;
    }
    return end;
  }

  private boolean keepsNone(int variable, int from, int to) {
    for (int other = from; other < to; other++) {
      if (problem.keep(other, variable) != 0) {
        return false;
      }
    }
    return true;
  }

  /**
   * B ← L⁻¹BL⁻ᵀ for LLᵀ = (T − floor I) / (1 − floor), or false if there is no such L. Outside the
   * given range of variables T is the identity, and so is L.
   */
  private boolean reduce(Matrix b, int from, int to, double floor, Kernels arena) {
    int size = to - from;
    Matrix factor = arena.matrix(size, size);
    double[] column = new double[size];
    for (int j = from; j < to; j++) {
      column[j - from] = 1;
      for (int i = j + 1; i < to; i++) {
        column[i - from] = problem.keep(i, j) * problem.matrix().get(i, j) / (1 - floor);
      }
      factor.writeColumn(j - from, j - from, column);
    }
    if (!arena.cholesky(factor)) {
      return false;
    }
    b.mirrorLower();
    arena.solveTriangular(Side.LEFT, factor, b.block(from, 0, size, n));
    arena.solveTriangular(Side.RIGHT, factor.t(), b.block(0, from, n, size));
    return true;
  }

  /** Writes the lower triangle of G + αD − floor I. */
  private void writeMixture(double alpha, double floor, Matrix mixture) {
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      problem.matrix().readLowerColumn(j, column);
      column[j] = 1 - floor;
      for (int i = j + 1; alpha > 0 && i < n; i++) {
        column[i] *= 1 + alpha * (problem.keep(i, j) - 1);
      }
      mixture.writeColumn(j, j, column);
    }
  }
}
