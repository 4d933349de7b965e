package org.qsdp.ncm.presolve;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.WorkCounter;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Fills the unknown entries of G so that its determinant is largest. That X is the inverse of the Z
 * that minimises G•Z − log det Z among those that are zero at the unknown entries, which Newton's
 * method finds. Vectors here are whole matrices, column by column.
 */
public final class Completion {
  private static final int MAX_STEPS = 80;
  private static final int MAX_CG_STEPS = 300;

  /** G•Z / tr Z bounds the smallest eigenvalue of every completion. Below this, none is usable. */
  private static final double SINGULAR = 1e-11;

  private final Kernels arena;
  private final WorkCounter budget;
  private final int n;
  private final double[] g;
  private final double[] known;
  private final Matrix x;
  private final Matrix z;
  private final Matrix left;
  private final Matrix right;

  private Completion(NcmProblem problem, double floor, Kernels arena, WorkCounter budget) {
    this.arena = arena;
    this.budget = budget;
    n = problem.order();
    g = problem.matrix().toFlatArray();
    known = new double[g.length];
    for (int k = 0; k < g.length; k++) {
      boolean diagonal = k % (n + 1) == 0;
      known[k] = diagonal || !Double.isNaN(g[k]) ? 1 : 0;
      g[k] = diagonal ? 1 - floor : Double.isNaN(g[k]) ? 0 : g[k];
    }
    x = arena.matrix(n, n);
    z = arena.matrix(n, n);
    left = arena.matrix(n, n);
    right = arena.matrix(n, n);
  }

  /**
   * The X with the known entries, bit for bit, for which X − floor × I has the largest determinant;
   * empty where none is definite.
   */
  public static Optional<SymmetricMatrix> of(
      NcmProblem problem, double floor, Kernels kernels, WorkCounter budget) {
    try (Kernels arena = kernels.nested()) {
      return new Completion(problem, floor, arena, budget).solve();
    }
  }

  private Optional<SymmetricMatrix> solve() {
    double[] point = new double[g.length];
    for (int i = 0; i < n; i++) {
      point[i * (n + 1)] = 1;
    }
    double merit = factorise(point);
    double decrement = Double.POSITIVE_INFINITY;
    double length = Double.NaN;
    for (int step = 0; step < MAX_STEPS && length != 0; step++) {
      double[] residual = invert(point);
      double error = Vectors.norm(residual) / Math.sqrt(n);
      budget.report(Double.NaN, error, Double.NaN, Double.NaN, length);
      if (Vectors.dot(g, point) <= SINGULAR * trace(point) || budget.exhausted().isPresent()) {
        return Optional.empty();
      }
      if (error <= 1e-14 || decrement < 1e-14) {
        break;
      }
      budget.countIteration();
      double[] direction = newtonDirection(residual, Math.min(0.1, Math.sqrt(decrement)));
      double previous = decrement;
      decrement = Vectors.dot(residual, direction);
      if (decrement < 1e-4 && decrement > previous / 2) {
        break; // Convergence here is quadratic, so only rounding is left.
      }
      for (length = 1; length != 0; length = length > 1e-6 ? length / 2 : 0) {
        double[] trial = Vectors.plusScaled(point, length, direction);
        double value = factorise(trial);
        // Self-concordance vouches for a full step at a small decrement, where the merit is noise.
        if (value <= merit - 1e-4 * length * decrement
            || (decrement < 1e-2 && Double.isFinite(value))) {
          point = trial;
          merit = value;
          break;
        }
      }
    }
    return decrement < 1e-4 || Double.isInfinite(decrement)
        ? Optional.of(filled())
        : Optional.empty();
  }

  /** Factorises Z into {@code left}, and returns G•Z − log det Z, or infinity outside the cone. */
  private double factorise(double[] point) {
    budget.countEvaluation();
    left.write(point);
    if (!arena.cholesky(left)) {
      return Double.POSITIVE_INFINITY;
    }
    double merit = Vectors.dot(g, point);
    for (int i = 0; i < n; i++) {
      merit -= 2 * Math.log(left.get(i, i));
    }
    return merit;
  }

  /** Sets X = Z⁻¹ from the factor, and returns X − G on the known entries. */
  private double[] invert(double[] point) {
    z.write(point);
    x.copyFrom(left);
    arena.invertCholesky(x);
    x.mirrorLower();
    double[] residual = new double[g.length];
    x.read(residual);
    for (int k = 0; k < g.length; k++) {
      residual[k] = known[k] * (residual[k] - g[k]);
    }
    return residual;
  }

  /** The Hessian is V ↦ XVX on the known entries, and V ↦ ZVZ inverts it up to the unknown ones. */
  private double[] newtonDirection(double[] residual, double forcing) {
    return budget
        .conjugateGradients()
        .solve(
            (v, image) -> sandwich(x, v, image),
            (v, image) -> sandwich(z, v, image),
            residual,
            forcing,
            MAX_CG_STEPS);
  }

  private void sandwich(Matrix outer, double[] v, double[] image) {
    left.write(v);
    arena.multiply(outer, left, right);
    arena.multiply(right, outer, left);
    left.symmetrise();
    left.read(image);
    for (int k = 0; k < image.length; k++) {
      image[k] *= known[k];
    }
  }

  private SymmetricMatrix filled() {
    return SymmetricMatrix.of(
        n, (i, j) -> i == j ? 1 : known[i + j * n] == 1 ? g[i + j * n] : x.get(i, j));
  }

  private double trace(double[] matrix) {
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += matrix[i * (n + 1)];
    }
    return trace;
  }
}
