package org.qsdp.hkm.newton;

import java.util.Arrays;
import java.util.BitSet;
import org.qsdp.hkm.block.Blocks;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Monitor;

/**
 * The Cholesky factor of M + D + Diag(ρ), where Mᵢⱼ = Bᵢ•(X Bⱼ W).
 *
 * <p>The damping ρᵢ lies below the rounding error of Mᵢᵢ's terms, so it matters only where they
 * cancel. That happens when no X is strictly feasible, as with eᵀXe = 0. Undamped, yᵢ would then
 * take huge steps, whose rounding errors swamp ΔX.
 */
public final class SchurMatrix {
  /** Where rounding leaves M indefinite, its diagonal grows by the first of these that helps. */
  private static final double[] SHIFTS = {0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4};

  /** ρᵢ as a fraction of Mᵢᵢ's terms: a hundredth of their rounding error. */
  private static final double DAMPING = 1e-18;

  /** A sparse column costs less than a reading of the clock. */
  private static final int COLUMNS_BETWEEN_CLOCK_READINGS = 16;

  /** Rows that take no part: their multipliers do not move. */
  public final BitSet excluded = new BitSet();

  private final StandardForm model;
  private final Products products;
  private final Kernels kernels;
  private final Monitor monitor;
  private final Matrix factor;
  private final Matrix vector;
  private final double[] diagonal;
  private final double[] damping;
  private int shiftLevel;

  SchurMatrix(StandardForm model, Products products, Kernels kernels, Monitor monitor) {
    this.model = model;
    this.products = products;
    this.kernels = kernels;
    this.monitor = monitor;
    factor = kernels.matrix(model.rows, model.rows);
    vector = kernels.matrix(model.rows, 1);
    diagonal = new double[model.rows];
    damping = new double[model.rows];
  }

  /** False if no shift helps or the time runs out. */
  public boolean factorise(Blocks x, Blocks w) {
    Arrays.fill(damping, 0);
    for (int k = 0; k < x.count(); k++) {
      model.blockRows[k].addUncancelled(x.block(k), w.block(k), damping);
    }
    Vectors.scale(DAMPING, damping, damping);
    // A shift that the last matrix needed is likely to be needed again.
    for (int level = Math.max(0, shiftLevel - 1); level < SHIFTS.length; level++) {
      if (!form(x, w, SHIFTS[level])) {
        return false;
      }
      if (model.rows == 0 || kernels.cholesky(factor)) {
        shiftLevel = level;
        return true;
      }
    }
    return false;
  }

  /** (M + D + Diag(ρ))⁻¹ r, with zeros in the excluded rows. */
  public double[] solve(double[] r) {
    double[] solution = r.clone();
    excluded.stream().forEach(i -> solution[i] = 0);
    if (model.rows > 0) {
      vector.writeColumn(0, solution);
      kernels.solveCholesky(factor, vector);
      vector.readColumn(0, solution);
    }
    return solution;
  }

  /** Adds (D + Diag(ρ)) v to an image under M, and returns it. */
  public double[] plusDiagonal(double[] image, double[] v) {
    for (int i = 0; i < model.rows; i++) {
      image[i] += (i < model.terms ? v[i] : 0) + damping[i] * v[i];
    }
    return image;
  }

  /** The squared sine of the angle between a row and those before it, in the metric of M. */
  public double relativePivot(int row) {
    return factor.get(row, row) * factor.get(row, row) / diagonal[row];
  }

  private boolean form(Blocks x, Blocks w, double shift) {
    double[] column = new double[model.rows];
    int[] cursors = new int[x.count()];
    for (int j = 0; j < model.rows; j++) {
      if (j % COLUMNS_BETWEEN_CLOCK_READINGS == 0 && monitor.outOfTime()) {
        return false;
      }
      Arrays.fill(column, j, model.rows, 0);
      products.addSchurColumn(j, cursors, x, w, column);
      for (int i = excluded.nextSetBit(j); i >= 0; i = excluded.nextSetBit(i + 1)) {
        column[i] = 0;
      }
      if (excluded.get(j)) {
        Arrays.fill(column, j, model.rows, 0);
        column[j] = 1;
      }
      // The true diagonal is positive, but cancellation can leave it at or below zero.
      diagonal[j] = Math.max(Math.abs(column[j]), Double.MIN_NORMAL) + (j < model.terms ? 1 : 0);
      column[j] = diagonal[j] * (1 + shift) + damping[j];
      factor.writeColumn(j, j, column);
    }
    return true;
  }
}
