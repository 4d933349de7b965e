package org.qsdp.hkm.block;

import java.util.Arrays;
import org.qsdp.linalg.Matrix;

/** In a diagonal block, both halves of the scaling multiply entry i by √(xᵢ / zᵢ). */
final class DiagonalRoots implements BlockRoots {
  private final BlockRows rows;
  private final double[] roots;
  private final double[] entries;

  DiagonalRoots(int order, BlockRows rows) {
    this.rows = rows;
    roots = new double[order];
    entries = new double[order];
  }

  @Override
  public boolean update(double[][] x, double[][] z) {
    boolean definite = true;
    for (int i = 0; i < roots.length; i++) {
      definite &= x[0][i] > 0 && z[0][i] > 0;
      roots[i] = Math.sqrt(x[0][i] / z[0][i]);
    }
    return definite;
  }

  @Override
  public void scalePart(int part, Matrix column) {
    Arrays.fill(entries, 0);
    for (int e = rows.start[part]; e < rows.start[part + 1]; e++) {
      int i = rows.row[rows.place[e]];
      entries[i] = 2 * rows.value[e] * roots[i];
    }
    column.writeColumn(0, entries);
  }

  @Override
  public void unscale(Matrix column, double[][] out) {
    column.readColumn(0, out[0]);
    for (int i = 0; i < roots.length; i++) {
      out[0][i] *= roots[i];
    }
  }
}
