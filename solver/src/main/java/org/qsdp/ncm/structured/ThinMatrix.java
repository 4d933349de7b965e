package org.qsdp.ncm.structured;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;

/**
 * A matrix of few columns on the heap. Each is an array, so work on all rows at once vectorises.
 */
final class ThinMatrix {
  private final double[][] columns;

  private ThinMatrix(double[][] columns) {
    this.columns = columns;
  }

  static ThinMatrix zeros(int height, int width) {
    return new ThinMatrix(new double[width][height]);
  }

  /** Independent standard normal entries. */
  static ThinMatrix gaussian(int height, int width, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    ThinMatrix matrix = zeros(height, width);
    for (double[] column : matrix.columns) {
      Arrays.setAll(column, i -> random.nextGaussian());
    }
    return matrix;
  }

  static ThinMatrix ofRows(double[][] rows) {
    return new ThinMatrix(transpose(rows));
  }

  double[][] toRows() {
    return transpose(columns);
  }

  int height() {
    return columns[0].length;
  }

  int width() {
    return columns.length;
  }

  /** The column itself, not a copy. */
  double[] column(int c) {
    return columns[c];
  }

  /** A view of the first columns. */
  ThinMatrix first(int count) {
    return new ThinMatrix(Arrays.copyOf(columns, count));
  }

  /** A view with one more column. */
  ThinMatrix beside(double[] column) {
    double[][] wider = Arrays.copyOf(columns, width() + 1);
    wider[width()] = column;
    return new ThinMatrix(wider);
  }

  ThinMatrix copy() {
    ThinMatrix copy = zeros(height(), width());
    copy.copyFrom(this);
    return copy;
  }

  void copyFrom(ThinMatrix source) {
    for (int c = 0; c < columns.length; c++) {
      System.arraycopy(source.columns[c], 0, columns[c], 0, height());
    }
  }

  /** Copies this into the first columns of a working matrix, and returns those. */
  Matrix writeTo(Matrix target) {
    for (int c = 0; c < columns.length; c++) {
      target.writeColumn(c, columns[c]);
    }
    return target.columns(0, width());
  }

  void readFrom(Matrix source) {
    for (int c = 0; c < columns.length; c++) {
      source.readColumn(c, columns[c]);
    }
  }

  double dot(ThinMatrix other) {
    double sum = 0;
    for (int c = 0; c < columns.length; c++) {
      sum += Vectors.dot(columns[c], other.columns[c]);
    }
    return sum;
  }

  /** The inner product of each row with the same row of the other. */
  double[] rowDots(ThinMatrix other) {
    double[] dots = new double[height()];
    for (int c = 0; c < columns.length; c++) {
      double[] own = columns[c];
      double[] theirs = other.columns[c];
      for (int i = 0; i < dots.length; i++) {
        dots[i] += own[i] * theirs[i];
      }
    }
    return dots;
  }

  void scale(double factor) {
    for (double[] column : columns) {
      Vectors.scale(factor, column, column);
    }
  }

  /** this ← this + αX. */
  void addScaled(double alpha, ThinMatrix x) {
    for (int c = 0; c < columns.length; c++) {
      Vectors.addScaled(alpha, x.columns[c], columns[c]);
    }
  }

  /** this ← this − Diag(factors) X. */
  void subtractRows(double[] factors, ThinMatrix x) {
    for (int c = 0; c < columns.length; c++) {
      double[] own = columns[c];
      double[] theirs = x.columns[c];
      for (int i = 0; i < own.length; i++) {
        own[i] -= factors[i] * theirs[i];
      }
    }
  }

  /** this ← Diag(factors) this. */
  void scaleRows(double[] factors) {
    for (double[] column : columns) {
      multiplyEntries(column, factors, column);
    }
  }

  /** this ← A ∘ B. */
  void entrywiseProduct(ThinMatrix a, ThinMatrix b) {
    for (int c = 0; c < columns.length; c++) {
      multiplyEntries(a.columns[c], b.columns[c], columns[c]);
    }
  }

  /** Gives every row length 1. A row of zeros becomes the first unit vector. */
  void normaliseRows() {
    double[] factors = rowDots(this);
    for (int i = 0; i < factors.length; i++) {
      if (factors[i] == 0) {
        columns[0][i] = 1;
        factors[i] = 1;
      }
      factors[i] = 1 / Math.sqrt(factors[i]);
    }
    scaleRows(factors);
  }

  /** Shortens the rows that are longer than this. */
  void limitRows(double length) {
    double[] factors = rowDots(this);
    Arrays.setAll(factors, i -> Math.min(1, length / Math.sqrt(factors[i])));
    scaleRows(factors);
  }

  /** out ← a ∘ b. */
  static void multiplyEntries(double[] a, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  private static double[][] transpose(double[][] arrays) {
    double[][] transposed = new double[arrays[0].length][arrays.length];
    for (int a = 0; a < arrays.length; a++) {
      for (int b = 0; b < transposed.length; b++) {
        transposed[b][a] = arrays[a][b];
      }
    }
    return transposed;
  }
}
