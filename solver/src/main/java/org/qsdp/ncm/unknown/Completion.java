package org.qsdp.ncm.unknown;

import java.util.Arrays;
import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.Cliques;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.WorkCounter;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Fills the free entries of G so that the determinant is largest, where the others need not move.
 * It works on the Schur complement of the complete rows, scaled to a unit diagonal and called G
 * here. The answer is the inverse of the Z that minimises G•Z − log det Z among those that are zero
 * at the free entries, which Newton's method finds. Vectors are whole matrices, column by column.
 */
public final class Completion {
  private static final int MAX_STEPS = 80;
  private static final int MAX_CG_STEPS = 300;

  /** G•Z / tr Z bounds the smallest eigenvalue of every completion. Below this, none is usable. */
  private static final double SINGULAR = 1e-11;

  /** An error or a squared Newton decrement below this is rounding. */
  private static final double EXACT = 1e-14;

  /** Below this decrement convergence is quadratic, and below the next a full step is safe. */
  private static final double QUADRATIC = 1e-4;

  private static final double FULL_STEP = 1e-2;

  private static final double ARMIJO = 1e-4;
  private static final double SHORTEST = 1e-6;

  private final Kernels arena;
  private final WorkCounter work;
  private final int n;
  private final double[] g;
  private final double[] known;
  private final Matrix x;
  private final Matrix z;
  private final Matrix left;
  private final Matrix right;

  private Completion(SchurComplement c, double[] roots, Kernels arena, WorkCounter work) {
    this.arena = arena;
    this.work = work;
    n = c.order();
    known = SymmetricMatrix.of(n, (i, j) -> c.isFree(i, j) ? 0 : 1).toFlatArray();
    g =
        SymmetricMatrix.of(n, (i, j) -> c.isFree(i, j) ? 0 : c.get(i, j) / roots[i] / roots[j])
            .toFlatArray();
    x = arena.matrix(n, n);
    z = arena.matrix(n, n);
    left = arena.matrix(n, n);
    right = arena.matrix(n, n);
  }

  /**
   * The X that keeps every other entry of G, clipped to its bounds, and for which X − τI has the
   * largest determinant. Empty where no entry is free, or no such X − τI is definite. It takes no
   * notice of bounds on the free entries.
   */
  public static Optional<SymmetricMatrix> of(
      NcmProblem problem, Kernels kernels, WorkCounter work) {
    FreeEntries free = FreeEntries.of(problem);
    if (free.isEmpty()) {
      return Optional.empty();
    }
    SymmetricMatrix g =
        SchurComplement.withUncorrelated(
            Points.clippedInput(problem), free.removeDetached(problem));
    return free.isEmpty()
        ? Optional.of(g)
        : SchurComplement.of(g, problem.minEigenvalue(), free, kernels)
            .flatMap(complement -> complete(complement, kernels, work));
  }

  private static Optional<SymmetricMatrix> complete(
      SchurComplement c, Kernels kernels, WorkCounter work) {
    double[] roots = new double[c.order()];
    Arrays.setAll(roots, i -> Math.sqrt(c.get(i, i)));
    if (!Arrays.stream(roots).allMatch(root -> root > 0) || hasIndefiniteBlock(c, kernels)) {
      return Optional.empty();
    }
    try (Kernels arena = kernels.nested()) {
      Completion newton = new Completion(c, roots, arena, work);
      return newton.solve()
          ? Optional.of(c.restored((i, j) -> roots[i] * roots[j] * newton.x.get(i, j)))
          : Optional.empty();
    }
  }

  /** Most estimates have no completion, and a large block with no free entry shows it at once. */
  private static boolean hasIndefiniteBlock(SchurComplement c, Kernels kernels) {
    int[] block = new Cliques(c.order(), (i, j) -> !c.isFree(i, j)).large();
    try (Kernels arena = kernels.nested()) {
      Matrix factor = arena.matrix(block.length, block.length);
      SymmetricMatrix.of(block.length, (i, j) -> c.get(block[i], block[j])).copyLowerTo(factor);
      return !arena.cholesky(factor);
    }
  }

  /** Returns whether X is the completion. */
  private boolean solve() {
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
      work.report(Double.NaN, error, Double.NaN, Double.NaN, length);
      if (error <= EXACT || decrement < EXACT) {
        return true;
      }
      if (Vectors.dot(g, point) <= SINGULAR * trace(point) || work.exhausted().isPresent()) {
        return false;
      }
      double[] direction = newtonDirection(residual, Math.min(0.1, Math.sqrt(decrement)));
      double previous = decrement;
      decrement = Vectors.dot(residual, direction);
      if (decrement < QUADRATIC && decrement > previous / 2) {
        break; // Convergence here is quadratic, so only rounding is left.
      }
      work.countIteration();
      for (length = 1; length != 0; length = length > SHORTEST ? length / 2 : 0) {
        double[] trial = Vectors.plusScaled(point, length, direction);
        double value = factorise(trial);
        // Self-concordance vouches for a full step at a small decrement, where the merit is noise.
        if (value <= merit - ARMIJO * length * decrement
            || (decrement < FULL_STEP && Double.isFinite(value))) {
          point = trial;
          merit = value;
          break;
        }
      }
    }
    return decrement < QUADRATIC;
  }

  /** Factorises Z into {@code left}, and returns G•Z − log det Z, or infinity outside the cone. */
  private double factorise(double[] point) {
    work.countEvaluation();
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
    return work.conjugateGradients()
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

  private double trace(double[] matrix) {
    double trace = 0;
    for (int i = 0; i < n; i++) {
      trace += matrix[i * (n + 1)];
    }
    return trace;
  }
}
