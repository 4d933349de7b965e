package org.qsdp.check.structured;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Certificate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Judges a shrinking factor α, for which X = G + αD and D = T − G. A Cholesky factor shows that X
 * is valid. A vector u with uᵀDu > 0 shows that no α below −uᵀ(G − τI)u / uᵀDu is, and the checker
 * finds its own u by inverse iteration with that factor.
 */
public final class ShrinkingChecker {
  /** X lies just above the shift, so each step gains many digits. */
  private static final int INVERSE_STEPS = 6;

  private final NcmProblem problem;
  private final Kernels kernels;
  private final double tolerance;
  private final double margin;
  private final int n;

  /**
   * What the checker found of a valid X.
   *
   * @param certificate its objectives are α and the least α that could be valid
   * @param distanceBound the distance at that least α
   * @param minEigenvalue that of X, if α is positive and least
   * @param least whether α is within the tolerance of the least that leaves the margin
   */
  public record Verdict(
      SymmetricMatrix x,
      Deviation deviation,
      Certificate certificate,
      double distanceBound,
      double minEigenvalue,
      boolean least) {}

  /** The margin is how far above the floor X may be put, so that it is safely definite. */
  public ShrinkingChecker(NcmProblem problem, Kernels kernels, double tolerance, double margin) {
    this.problem = problem;
    this.kernels = kernels;
    this.tolerance = tolerance;
    this.margin = margin;
    n = problem.order();
  }

  /** G + αD with a unit diagonal. An entry that is kept whole has the bits of G's. */
  public static SymmetricMatrix mixture(NcmProblem problem, double alpha) {
    return SymmetricMatrix.ofColumns(
        problem.order(),
        (j, column) -> {
          problem.matrix().readLowerColumn(j, column);
          column[j] = 1;
          for (int i = j + 1; alpha > 0 && i < column.length; i++) {
            column[i] += alpha * (problem.keep(i, j) - 1) * column[i];
          }
        });
  }

  /** The verdict on α, or empty unless α is in [0, 1] and X has no eigenvalue below the lowest. */
  public Optional<Verdict> check(double alpha, double lowest) {
    if (!(alpha >= 0 && alpha <= 1)) {
      return Optional.empty();
    }
    SymmetricMatrix x = mixture(problem, alpha);
    try (Kernels arena = kernels.nested()) {
      Matrix factor = arena.matrix(n, n);
      x.copyLowerTo(factor);
      factor.addToDiagonal(-lowest);
      return arena.cholesky(factor)
          ? Optional.of(verdict(alpha, x, lowestVector(factor, arena)))
          : Optional.empty();
    }
  }

  /**
   * Whether every X has an eigenvalue more than this far below the floor. Z = Σ uuᵀ shows it for
   * all α if it does for α = 0 and α = 1, since Z•X is linear in α.
   */
  public boolean provesInfeasible(List<double[]> vectors, double shortfall) {
    double atStart = 0;
    double atEnd = 0;
    double needed = 0;
    for (double[] u : vectors) {
      Line line = line(u);
      atStart += line.at(0);
      atEnd += line.at(1);
      double squaredLength = Vectors.dot(u, u);
      needed +=
          shortfall * squaredLength + n * Math.ulp(1.0) * (squaredLength + Math.abs(line.slope));
    }
    return Math.max(atStart, atEnd) < -needed;
  }

  private Verdict verdict(double alpha, SymmetricMatrix x, double[] u) {
    Line line = line(u);
    double leastAlpha = Math.min(alpha, line.reaches(0));
    Deviation deviation = Deviation.of(problem, x);
    double share = alpha > 0 ? leastAlpha / alpha : 0;
    return new Verdict(
        x,
        deviation,
        new Certificate(alpha, leastAlpha, (alpha - leastAlpha) / (1 + alpha + leastAlpha), 0, 0),
        deviation.distanceAt(share * share),
        problem.minEigenvalue() + line.at(alpha),
        alpha - line.reaches(2 * margin) <= tolerance);
  }

  /** uᵀ(G + αD − τI)u as a function of α. */
  private record Line(double start, double slope) {
    double at(double alpha) {
      return start + alpha * slope;
    }

    /** An α ≥ 0 below which the line stays under this height. */
    double reaches(double height) {
      return start < height && slope > 0 ? (height - start) / slope : 0;
    }
  }

  private Line line(double[] u) {
    double start = (1 - problem.minEigenvalue()) * Vectors.dot(u, u);
    double slope = 0;
    double[] g = new double[n];
    for (int j = 0; j < n; j++) {
      problem.matrix().readLowerColumn(j, g);
      double whole = 0;
      double lost = 0;
      for (int i = j + 1; i < n; i++) {
        whole += g[i] * u[i];
        lost += (1 - problem.keep(i, j)) * g[i] * u[i];
      }
      start += 2 * u[j] * whole;
      slope -= 2 * u[j] * lost;
    }
    return new Line(start, slope);
  }

  private double[] lowestVector(Matrix factor, Kernels arena) {
    double[] u = new SplittableRandom(n).doubles(n, -1, 1).toArray();
    Matrix column = arena.matrix(n, 1);
    for (int step = 0; step < INVERSE_STEPS; step++) {
      column.write(u);
      arena.solveCholesky(factor, column);
      column.read(u);
      Vectors.scale(1 / Vectors.norm(u), u, u);
    }
    return u;
  }
}
