package org.qsdp.hkm.block;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;

/** The halves of the scaling in a dense block: two triangular products each. */
final class DenseRoots implements BlockRoots {
  private final int n;
  private final BlockRows rows;
  private final Kernels kernels;

  /** L, with X = LLᵀ. */
  private final Matrix primal;

  /** K, with Z⁻¹ = KᵀK. */
  private final Matrix dual;

  private final double[] entries;

  DenseRoots(int order, BlockRows rows, BlockWorkspace scratch) {
    n = order;
    this.rows = rows;
    kernels = scratch.kernels;
    primal = kernels.matrix(n, n);
    dual = kernels.matrix(n, n);
    entries = new double[n * n];
  }

  @Override
  public boolean update(double[][] x, double[][] z) {
    BlockWorkspace.writeLower(x, primal);
    BlockWorkspace.writeLower(z, dual);
    if (!kernels.cholesky(primal) || !kernels.cholesky(dual)) {
      return false;
    }
    kernels.invertTriangular(dual);
    return true;
  }

  @Override
  public void scalePart(int part, Matrix column) {
    Arrays.fill(entries, 0);
    for (int e = rows.start[part], end = rows.start[part + 1]; e < end; e++) {
      int i = rows.row[rows.place[e]];
      int j = rows.column[rows.place[e]];
      entries[j * n + i] = rows.value[e];
      entries[i * n + j] += rows.value[e];
    }
    column.writeColumn(0, entries);
    Matrix square = column.reshaped(n, n);
    kernels.multiplyTriangular(Side.LEFT, primal.t(), square);
    kernels.multiplyTriangular(Side.RIGHT, dual.t(), square);
  }

  @Override
  public void unscale(Matrix column, double[][] out) {
    Matrix square = column.reshaped(n, n);
    kernels.multiplyTriangular(Side.LEFT, primal, square);
    kernels.multiplyTriangular(Side.RIGHT, dual, square);
    column.readColumn(0, entries);
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < n; i++) {
        out[j][i] = (entries[j * n + i] + entries[i * n + j]) / 2;
      }
    }
  }
}
