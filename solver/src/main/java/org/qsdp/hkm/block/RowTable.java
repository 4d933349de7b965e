package org.qsdp.hkm.block;

import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;

/** Dense rows within one block, as one matrix on the kernels: a column for each row of B. */
final class RowTable {
  private final Kernels kernels;
  private final Matrix table;
  private final Matrix byPlace;
  private final Matrix byRow;
  private final double[] products;

  RowTable(int places, int rows, Kernels kernels) {
    this.kernels = kernels;
    table = kernels.matrix(places, rows);
    byPlace = kernels.matrix(places, 1);
    byRow = kernels.matrix(rows, 1);
    products = new double[rows];
  }

  /** Stores a row's values, one a place. */
  void set(int row, double[] values) {
    table.writeColumn(row, values);
  }

  /** Adds to out[i] the dot product of row i with the samples. */
  void addProducts(double[] samples, double[] out) {
    byPlace.writeColumn(0, samples);
    kernels.multiply(table.t(), byPlace, byRow);
    byRow.readColumn(0, products);
    Vectors.addScaled(1, products, out);
  }

  /** samples ← α Σ vᵢ (row i). */
  void combine(double alpha, double[] v, double[] samples) {
    byRow.writeColumn(0, v);
    kernels.multiply(alpha, table, byRow, 0, byPlace);
    byPlace.readColumn(0, samples);
  }
}
