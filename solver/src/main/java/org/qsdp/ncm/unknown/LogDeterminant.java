package org.qsdp.ncm.unknown;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.ncm.ConjugateGradients;
import org.qsdp.ncm.WorkCounter;

/**
 * The function ½ log det (C + δI) of the free entries of C, with its derivatives. For K = (C +
 * δI)⁻¹ the gradient is K, and the Hessian is D ↦ −KDK, both on the free entries.
 */
final class LogDeterminant {
  /** Up to this many free entries the Hessian is factorised at once. */
  private static final int SMALL = 300;

  /** Up to this many, it is factorised once conjugate gradients have failed. */
  private static final int MAX_DENSE = 2000;

  private static final int MAX_CG_STEPS = 200;
  private static final double FORCING = 1e-3;

  /**
   * The first share by which the Hessian's diagonal is raised. Curvatures below that share of the
   * largest are rounding, and the step then leaves their directions alone.
   */
  private static final double LEAST_DAMPING = 1e-14;

  private static final double MOST_DAMPING = 1e-6;

  private final Kernels arena;
  private final WorkCounter work;
  private final int order;
  private final int[] rows;
  private final int[] columns;
  private final Matrix shifted;
  private final Matrix inverse;
  private final Matrix left;
  private final Matrix right;
  private final double[] diagonal;
  private final double[] flat;
  private @Nullable Matrix dense;
  private boolean[] factorisedFor = {};

  /** The free entries are listed by their rows and columns in C. */
  LogDeterminant(SchurComplement c, int[] rows, int[] columns, Kernels arena, WorkCounter work) {
    this.arena = arena;
    this.work = work;
    this.rows = rows;
    this.columns = columns;
    order = c.order();
    flat = new double[order * order];
    Arrays.setAll(flat, k -> c.get(k % order, k / order));
    shifted = arena.matrix(order, order);
    shifted.write(flat);
    diagonal = shifted.diagonal();
    inverse = arena.matrix(order, order);
    left = arena.matrix(order, order);
    right = arena.matrix(order, order);
    dense = rows.length <= SMALL ? arena.matrix(rows.length, rows.length) : null;
  }

  /** The value at these entries, or −∞ where C + δI is not definite. */
  double valueAt(double[] entries, double delta) {
    work.countEvaluation();
    for (int e = 0; e < entries.length; e++) {
      shifted.set(rows[e], columns[e], entries[e]);
      shifted.set(columns[e], rows[e], entries[e]);
    }
    shifted.setDiagonal(Arrays.stream(diagonal).map(entry -> entry + delta).toArray());
    inverse.copyFrom(shifted);
    return arena.cholesky(inverse)
        ? Arrays.stream(inverse.diagonal()).map(Math::log).sum()
        : Double.NEGATIVE_INFINITY;
  }

  /** The gradient where the last value was taken, which must be finite. Ask once for each value. */
  double[] gradient() {
    arena.invertCholesky(inverse);
    inverse.mirrorLower();
    factorisedFor = new boolean[0];
    return gather(inverse);
  }

  /** How the gradient there grows as δ falls: K² on the free entries. */
  double[] gradientPerFall() {
    arena.multiply(inverse, inverse, left);
    return gather(left);
  }

  /** tr K there, which is above one over the smallest eigenvalue. */
  double traceOfInverse() {
    return Arrays.stream(inverse.diagonal()).sum();
  }

  /** The D with KDK equal to the right-hand side, on the entries that are not held at 0. */
  double[] solve(double[] rhs, boolean[] held) {
    double[] masked = new double[rhs.length];
    Arrays.setAll(masked, e -> held[e] ? 0 : rhs[e]);
    if (dense == null) {
      // D ↦ CDC inverts the Hessian where every entry is free, or one block is.
      ConjugateGradients solver = work.conjugateGradients();
      double[] step =
          solver.solve(
              (v, image) -> sandwich(inverse, v, held, image),
              (v, image) -> sandwich(shifted, v, held, image),
              masked,
              FORCING,
              MAX_CG_STEPS);
      if (solver.converged() || rows.length > MAX_DENSE || work.outOfTime()) {
        return step;
      }
      dense = arena.matrix(rows.length, rows.length);
    }
    if (!Arrays.equals(held, factorisedFor)) {
      factorise(dense, held);
    }
    try (Kernels scratch = arena.nested()) {
      Matrix step = scratch.matrix(masked.length, 1);
      step.write(masked);
      arena.solveCholesky(dense, step);
      step.read(masked);
      return masked;
    }
  }

  private void factorise(Matrix hessian, boolean[] held) {
    inverse.read(flat);
    double[] column = new double[rows.length];
    for (double damping = LEAST_DAMPING; damping <= MOST_DAMPING; damping *= 100) {
      for (int f = 0; f < rows.length; f++) {
        int k = rows[f] * order;
        int l = columns[f] * order;
        for (int e = f; e < rows.length; e++) {
          int i = rows[e];
          int j = columns[e];
          column[e] =
              held[e] || held[f] ? 0 : flat[i + k] * flat[j + l] + flat[i + l] * flat[j + k];
        }
        column[f] = held[f] ? 1 : column[f] * (1 + damping);
        hessian.writeColumn(f, f, column);
      }
      if (arena.cholesky(hessian)) {
        factorisedFor = held.clone();
        return;
      }
    }
    throw new ArithmeticException("The Hessian of the determinant could not be factorised.");
  }

  private void sandwich(Matrix outer, double[] v, boolean[] held, double[] image) {
    Arrays.fill(flat, 0);
    for (int e = 0; e < v.length; e++) {
      flat[rows[e] + columns[e] * order] = v[e];
    }
    left.write(flat);
    arena.multiplySymmetric(1, left, outer, 0, right);
    arena.multiply(outer, right, left);
    double[] entries = gather(left);
    Arrays.setAll(image, e -> held[e] ? 0 : entries[e]);
  }

  private double[] gather(Matrix matrix) {
    matrix.read(flat);
    double[] entries = new double[rows.length];
    Arrays.setAll(
        entries,
        e -> (flat[rows[e] + columns[e] * order] + flat[columns[e] + rows[e] * order]) / 2);
    return entries;
  }
}
