package org.qsdp.hkm.block;

import java.util.Arrays;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;

/**
 * Products of dense blocks. Each runs as a sparse loop or on the kernels, whichever a model of
 * their costs favours (after Fujisawa, Kojima and Nakata). Costs are roughly nanoseconds; they
 * depend on sizes alone, so a solve takes the same path on any machine.
 */
final class DenseProducts implements BlockProducts {
  /** Starting a loop over a column. */
  private static final int LOOP_START = 6;

  /** One entry of a vectorised loop or of a copy. */
  private static final double PER_ENTRY = 0.15;

  /** A call of the kernels, with its views and pointers. */
  private static final int KERNEL_CALL = 600;

  /** Starting the copy of a column to or from the kernels. */
  private static final int COPY_START = 15;

  /** The multiply-adds that the kernels do in a nanosecond. */
  private static final int KERNEL_RATE = 25;

  private final int n;
  private final BlockRows rows;
  private final BlockWorkspace scratch;

  /** X Bⱼ W = Σ left[k] right[k]ᵀ, over the rows of Bⱼ that are not zero. */
  private final double[][] left;

  private final double[][] right;

  /** For each row of Bⱼ, its k in that sum, or −1. */
  private final int[] termOf;

  DenseProducts(int order, BlockRows rows, BlockWorkspace scratch) {
    n = order;
    this.rows = rows;
    this.scratch = scratch;
    left = new double[n][];
    right = new double[n][n];
    termOf = new int[n];
  }

  @Override
  public void multiply(double[][] a, double[][] s, double[][] out) {
    long affordable = (long) (kernelCost(n) / columnCost());
    long nonzeros = 0;
    for (int j = 0; j < n && nonzeros <= affordable; j++) {
      nonzeros += countNonzeros(s[j]);
    }
    if (nonzeros > affordable) {
      multiplyOnKernels(a, s, out);
      return;
    }
    for (int j = 0; j < n; j++) {
      combineColumns(a, s[j], out[j]);
    }
  }

  @Override
  public void symmetricProduct(double[][] f, double[][] w, double[][] out) {
    if (n * n * columnCost() > kernelCost(n)) {
      lowerProductOnKernels(f, w, n, out);
    } else {
      for (int j = 0; j < n; j++) {
        combineColumns(f, w[j], out[j]);
        for (int i = 0; i < j; i++) {
          out[i][j] = (out[i][j] + out[j][i]) / 2;
        }
      }
    }
    BlockWorkspace.mirror(out);
  }

  @Override
  public void addInnerProducts(double[][] f, double[][] w, double[] out) {
    sampleProduct(f, w, n, rows.samples.length);
    rows.addInnerProducts(out);
  }

  @Override
  public void addSchurColumn(int part, double[][] x, double[][] w, double[] out) {
    int entries = rows.start[part + 1] - rows.start[part];
    if (2 * entries * columnCost() > kernelCost(n)) {
      for (double[] column : right) {
        Arrays.fill(column, 0);
      }
      rows.addPart(part, right);
      multiplyOnKernels(w, right, right);
      sampleProduct(x, right, n, rows.placesFrom[part]);
    } else {
      sampleProduct(left, right, collectTerms(part, x, w), rows.placesFrom[part]);
    }
    rows.addInnerProducts(part, out);
  }

  /** Fills left and right for one part, and returns the number of terms. */
  private int collectTerms(int part, double[][] x, double[][] w) {
    int from = rows.start[part];
    int to = rows.start[part + 1];
    for (int e = from; e < to; e++) {
      termOf[rows.row[rows.place[e]]] = -1;
      termOf[rows.column[rows.place[e]]] = -1;
    }
    int terms = 0;
    for (int e = from; e < to; e++) {
      int i = rows.row[rows.place[e]];
      int j = rows.column[rows.place[e]];
      if (i == j) {
        terms = addToTerm(i, x, 2 * rows.value[e], w[i], terms);
      } else {
        terms = addToTerm(i, x, rows.value[e], w[j], terms);
        terms = addToTerm(j, x, rows.value[e], w[i], terms);
      }
    }
    return terms;
  }

  private int addToTerm(int row, double[][] x, double value, double[] column, int terms) {
    if (termOf[row] >= 0) {
      Vectors.addScaled(value, column, right[termOf[row]]);
      return terms;
    }
    termOf[row] = terms;
    left[terms] = x[row];
    Vectors.scale(value, column, right[terms]);
    return terms + 1;
  }

  /** Samples S = Σ a[k] b[k]ᵀ, over the first few k, at the first few places. */
  private void sampleProduct(double[][] a, double[][] b, int terms, int places) {
    if ((double) terms * places > kernelCost(terms) + places) {
      lowerProductOnKernels(a, b, terms, right);
      rows.sample(right, places);
      return;
    }
    Arrays.fill(rows.samples, 0, places, 0);
    for (int k = 0; k + 1 < terms; k += 2) {
      addSamples(a[k], b[k], a[k + 1], b[k + 1], places);
    }
    if (terms % 2 == 1) {
      addSamples(a[terms - 1], b[terms - 1], places);
    }
  }

  /** Two terms in one pass share the loads of the indices and of the samples. */
  private void addSamples(double[] a, double[] b, double[] c, double[] d, int places) {
    double[] samples = rows.samples;
    int[] row = rows.row;
    int[] column = rows.column;
    for (int p = 0; p < places; p++) {
      int i = row[p];
      int j = column[p];
      samples[p] += (a[i] * b[j] + a[j] * b[i]) + (c[i] * d[j] + c[j] * d[i]);
    }
  }

  private void addSamples(double[] a, double[] b, int places) {
    double[] samples = rows.samples;
    int[] row = rows.row;
    int[] column = rows.column;
    for (int p = 0; p < places; p++) {
      samples[p] += a[row[p]] * b[column[p]] + a[column[p]] * b[row[p]];
    }
  }

  /** The lower triangle of sym(Σ a[k] b[k]ᵀ). The output may be an input. */
  private void lowerProductOnKernels(double[][] a, double[][] b, int terms, double[][] out) {
    Matrix product = scratch.square(2, n);
    scratch.kernels.rankTwoUpdate(
        0.5, scratch.load(0, a, terms), scratch.load(1, b, terms), 0, product);
    BlockWorkspace.readLower(product, out);
  }

  /** The output may be an input. */
  private void multiplyOnKernels(double[][] a, double[][] b, double[][] out) {
    Matrix product = scratch.square(2, n);
    scratch.kernels.multiply(scratch.load(0, a, n), scratch.load(1, b, n), product);
    for (int j = 0; j < n; j++) {
      product.readColumn(j, out[j]);
    }
  }

  /** The cost of adding a multiple of one column to another. */
  private double columnCost() {
    return LOOP_START + PER_ENTRY * n;
  }

  /** The cost on the kernels of a sum of outer products: the call, the copies and the flops. */
  private double kernelCost(int terms) {
    return KERNEL_CALL
        + (2.0 * terms + n) * (COPY_START + PER_ENTRY * n)
        + (double) n * n * terms / KERNEL_RATE;
  }

  private static void combineColumns(double[][] columns, double[] factors, double[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < factors.length; k++) {
      if (factors[k] != 0) {
        Vectors.addScaled(factors[k], columns[k], out);
      }
    }
  }

  private static int countNonzeros(double[] column) {
    int count = 0;
    for (double entry : column) {
      count += entry != 0 ? 1 : 0;
    }
    return count;
  }
}
