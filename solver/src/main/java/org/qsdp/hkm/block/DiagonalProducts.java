package org.qsdp.hkm.block;

import java.util.Arrays;

/** Products of diagonal blocks, which are entrywise. */
final class DiagonalProducts implements BlockProducts {
  private final BlockRows rows;

  DiagonalProducts(BlockRows rows) {
    this.rows = rows;
  }

  @Override
  public void multiply(double[][] a, double[][] s, double[][] out) {
    for (int i = 0; i < a[0].length; i++) {
      out[0][i] = a[0][i] * s[0][i];
    }
  }

  @Override
  public void symmetricProduct(double[][] f, double[][] w, double[][] out) {
    multiply(f, w, out);
  }

  @Override
  public void addInnerProducts(double[][] f, double[][] w, double[] out) {
    for (int p = 0; p < rows.samples.length; p++) {
      rows.samples[p] = 2 * f[0][rows.row[p]] * w[0][rows.row[p]];
    }
    rows.addInnerProducts(out);
  }

  @Override
  public void addSchurColumn(int part, double[][] x, double[][] w, double[] out) {
    Arrays.fill(rows.samples, 0, rows.placesFrom[part], 0);
    for (int e = rows.start[part]; e < rows.start[part + 1]; e++) {
      int i = rows.row[rows.place[e]];
      rows.samples[rows.place[e]] = 4 * rows.value[e] * x[0][i] * w[0][i];
    }
    rows.addInnerProducts(part, out);
  }
}
