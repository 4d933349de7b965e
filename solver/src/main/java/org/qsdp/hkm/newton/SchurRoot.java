package org.qsdp.hkm.newton;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.qsdp.hkm.block.BlockWorkspace;
import org.qsdp.hkm.block.Blocks;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;
import org.qsdp.problem.Monitor;

/**
 * Solves the Schur equation from a square root of its matrix, M + D + Diag(ρ) = GᵀG, where G is the
 * {@link ScaledRows} above the root of the diagonal.
 *
 * <p>The condition number of M can grow as 1/μ², so its Cholesky factor fails near μ = 1e-8. That
 * of G grows only as 1/μ. With G = QR, the change in ΔX comes from Q alone, and meets the
 * constraints to rounding however large the change in y is.
 *
 * <p>Q comes from shifted Cholesky QR (Fukaya, Kannan, Nakatsukasa, Yamamoto and Yanagisawa, 2020):
 * factorise QᵀQ = LLᵀ, replace Q by QL⁻ᵀ, and repeat. Q need only be well conditioned and not
 * orthonormal, so the last factor is kept for the solves instead of being applied.
 */
public final class SchurRoot implements SchurSolver {
  /** The most doubles that the square root may take, 256 MiB. Larger problems go without it. */
  private static final double MOST_DOUBLES = 0x1p25;

  /** A pass divides the condition number of QᵀQ by about 1 / shift, so three cover 1/ε². */
  private static final int MAX_PASSES = 3;

  /** The diagonal of QᵀQ grows by the first of these that outweighs its rounding errors. */
  private static final double[] SHIFTS = {1e-14, 1e-12, 1e-10};

  /** With no relative pivot below this, refinement soon removes the errors of the last factor. */
  private static final double WELL_CONDITIONED = 1e-6;

  private final int rows;
  private final SchurDiagonal added;
  private final Kernels kernels;
  private final Monitor monitor;
  private final ScaledRows scaledRows;
  private final Matrix q;
  private final Matrix vector;
  private final Matrix scaledChange;
  private final List<Matrix> factors = new ArrayList<>();

  /** ρᵢ as a fraction of Mᵢᵢ's terms: the square of the rounding error kε in a block of order k. */
  private final double damping;

  private int passes;

  SchurRoot(StandardForm model, SchurDiagonal added, BlockWorkspace scratch, Monitor monitor) {
    this.added = added;
    this.monitor = monitor;
    rows = model.rows;
    damping = Math.pow(Math.ulp(1.0) * Blocks.largestOrder(model.sizes), 2);
    kernels = scratch.kernels;
    scaledRows =
        new ScaledRows(model, IntStream.range(0, model.sizes.size()).toArray(), scratch, monitor);
    q = kernels.matrix(scaledRows.length() + rows, rows);
    vector = kernels.matrix(rows, 1);
    scaledChange = kernels.matrix(q.rows(), 1);
  }

  /**
   * The doubles that the square root takes for so many rows and entries of X, or 0 if the problem
   * goes without one.
   */
  public static double doubles(double rows, double entries) {
    double doubles = (entries + rows + MAX_PASSES * rows) * rows + 3 * entries;
    return rows > 0 && doubles <= MOST_DOUBLES ? doubles : 0;
  }

  /** Factorises G, given W = Z⁻¹. False if that fails or the time runs out. */
  boolean factorise(Blocks x, Blocks z, Blocks w) {
    added.damp(x, w, damping);
    q.fill(0);
    for (int i = 0; i < rows; i++) {
      q.set(scaledRows.length() + i, i, added.excluded.get(i) ? 1 : Math.sqrt(added.entry(i)));
    }
    if (!scaledRows.write(x, z, added.excluded, q)) {
      return false;
    }
    for (passes = 1; !monitor.outOfTime(); passes++) {
      if (factors.size() < passes) {
        factors.add(kernels.matrix(rows, rows));
      }
      Matrix factor = factors.get(passes - 1);
      double pivot = factoriseGram(factor);
      if (pivot == 0 || passes == MAX_PASSES || (passes > 1 && pivot >= WELL_CONDITIONED)) {
        return pivot > 0;
      }
      kernels.solveTriangular(Side.RIGHT, factor.t(), q);
    }
    return false;
  }

  @Override
  public double[] solve(double[] r, Blocks primalChange) {
    double[] solution = added.withoutExcluded(r);
    vector.writeColumn(0, solution);
    for (int k = 0; k < passes; k++) {
      kernels.solveTriangular(Side.LEFT, factors.get(k), vector);
    }
    kernels.solveTriangular(Side.LEFT, factors.get(passes - 1).t(), vector);
    kernels.multiply(q, vector, scaledChange);
    scaledRows.unscale(scaledChange, primalChange);
    for (int k = passes - 2; k >= 0; k--) {
      kernels.solveTriangular(Side.LEFT, factors.get(k).t(), vector);
    }
    vector.readColumn(0, solution);
    return solution;
  }

  /** Factorises QᵀQ, and returns the least pivot relative to its diagonal entry: 0 on failure. */
  private double factoriseGram(Matrix factor) {
    for (double shift : SHIFTS) {
      kernels.rankUpdate(1, q.t(), 0, factor);
      double[] diagonal = factor.diagonal();
      for (int i = 0; i < rows; i++) {
        factor.add(i, i, shift * diagonal[i]);
      }
      if (kernels.cholesky(factor)) {
        double least = 1;
        for (int i = 0; i < rows; i++) {
          least = Math.min(least, factor.get(i, i) * factor.get(i, i) / diagonal[i]);
        }
        return least;
      }
    }
    return 0;
  }
}
