package org.qsdp.check;

import java.util.List;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.Block;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.SparseMatrix;
import org.qsdp.problem.SymmetricMatrix;

/** A running sum of symmetric block-diagonal matrices, kept as its lower triangle. */
final class QsdpMatrix {
  /** Cholesky's backward error, for each row of a block and relative to its largest entry. */
  private static final double ROUNDING_PER_ROW = 4 * Math.ulp(1.0);

  /** By block and column, from the diagonal down. A diagonal block has one entry a column. */
  private final double[][][] lower;

  QsdpMatrix(List<Integer> blockSizes) {
    lower = new double[blockSizes.size()][][];
    for (int k = 0; k < lower.length; k++) {
      int size = blockSizes.get(k);
      lower[k] = new double[Math.abs(size)][];
      for (int j = 0; j < lower[k].length; j++) {
        lower[k][j] = new double[size < 0 ? 1 : size - j];
      }
    }
  }

  static double norm(SparseMatrix matrix) {
    double sum = 0;
    for (int e = 0; e < matrix.size(); e++) {
      sum += multiplicity(matrix, e) * matrix.value(e) * matrix.value(e);
    }
    return Math.sqrt(sum);
  }

  QsdpMatrix plus(BlockMatrix matrix) {
    for (int k = 0; k < lower.length; k++) {
      Block block = matrix.blocks().get(k);
      double[] column = new double[block.order()];
      for (int j = 0; j < lower[k].length; j++) {
        if (block instanceof SymmetricMatrix dense) {
          dense.readLowerColumn(j, column);
        } else {
          column[j] = block.get(j, j);
        }
        addFrom(j, column, lower[k][j]);
      }
    }
    return this;
  }

  QsdpMatrix plus(double factor, SparseMatrix matrix) {
    for (int e = 0; e < matrix.size(); e++) {
      int j = matrix.column(e);
      lower[matrix.block(e)][j][matrix.row(e) - j] += factor * matrix.value(e);
    }
    return this;
  }

  /** Adds sign × Σ factors[i] matrices[i]. */
  QsdpMatrix plus(int sign, double[] factors, List<SparseMatrix> matrices) {
    for (int i = 0; i < matrices.size(); i++) {
      plus(sign * factors[i], matrices.get(i));
    }
    return this;
  }

  double dot(SparseMatrix matrix) {
    double sum = 0;
    for (int e = 0; e < matrix.size(); e++) {
      sum += term(matrix, e);
    }
    return sum;
  }

  double dot(QsdpMatrix other) {
    double sum = 0;
    for (int k = 0; k < lower.length; k++) {
      for (int j = 0; j < lower[k].length; j++) {
        sum += dotWithMirror(lower[k][j], other.lower[k][j]);
      }
    }
    return sum;
  }

  /** The sum of the magnitudes of the inner product's terms. */
  double absoluteDot(SparseMatrix matrix) {
    double sum = 0;
    for (int e = 0; e < matrix.size(); e++) {
      sum += Math.abs(term(matrix, e));
    }
    return sum;
  }

  /** The harmonic mean of the magnitudes of the entries that are not zero, or 0 if all are. */
  double harmonicMean() {
    double count = 0;
    double reciprocals = 0;
    for (double[][] block : lower) {
      for (double[] column : block) {
        for (int i = 0; i < column.length; i++) {
          if (column[i] != 0) {
            int copies = i == 0 ? 1 : 2;
            count += copies;
            reciprocals += copies / Math.abs(column[i]);
          }
        }
      }
    }
    return count == 0 ? 0 : count / reciprocals;
  }

  double norm() {
    return Math.sqrt(dot(this));
  }

  /** Whether each block has a Cholesky factor, after a shift at the level of its rounding. */
  boolean isSemidefinite(Kernels kernels) {
    int largest = 1;
    for (double[][] block : lower) {
      largest = Math.max(largest, block[0].length);
    }
    try (Kernels arena = kernels.nested()) {
      Matrix room = arena.matrix(largest, largest);
      boolean semidefinite = true;
      for (double[][] block : lower) {
        semidefinite &= isSemidefinite(block, arena, room);
      }
      return semidefinite;
    }
  }

  private double term(SparseMatrix matrix, int e) {
    int j = matrix.column(e);
    return multiplicity(matrix, e) * matrix.value(e) * lower[matrix.block(e)][j][matrix.row(e) - j];
  }

  private static boolean isSemidefinite(double[][] block, Kernels kernels, Matrix room) {
    int n = block.length;
    double least = Double.POSITIVE_INFINITY;
    double largest = 0;
    for (double[] column : block) {
      least = Math.min(least, column[0]);
      largest = Math.max(largest, column[0]);
    }
    if (block[0].length == 1) {
      return least >= 0;
    }
    Matrix shifted = room.reshaped(n, n);
    for (int j = 0; j < n; j++) {
      shifted.write(j, j, n - j, block[j], 0);
    }
    shifted.addToDiagonal(ROUNDING_PER_ROW * n * largest + Double.MIN_NORMAL);
    return kernels.cholesky(shifted);
  }

  private static void addFrom(int first, double[] column, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += column[first + i];
    }
  }

  private static double dotWithMirror(double[] left, double[] right) {
    double below = 0;
    for (int i = 1; i < left.length; i++) {
      below += left[i] * right[i];
    }
    return left[0] * right[0] + 2 * below;
  }

  private static int multiplicity(SparseMatrix matrix, int entry) {
    return matrix.row(entry) == matrix.column(entry) ? 1 : 2;
  }
}
