package org.qsdp.linalg;

import java.util.Arrays;
import java.util.Objects;

/**
 * A mutable, column-major working matrix, or a view of part of one. It lives as long as the {@link
 * Kernels} that made it. Whole columns move at the speed of a memory copy, so a hot loop should
 * read a column into an array rather than call {@link #get}.
 */
public final class Matrix implements Operand {
  private static final int TILE = 32;

  final MatrixStorage storage;
  final long offset;

  /** The distance between columns. */
  final int stride;

  private final int rows;
  private final int columns;

  Matrix(MatrixStorage storage, long offset, int rows, int columns, int stride) {
    this.storage = storage;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return columns;
  }

  @Override
  public Matrix stored() {
    return this;
  }

  public Precision precision() {
    return storage.precision();
  }

  /** The transpose, as a factor in a product. */
  public Operand t() {
    return new Transposed(this);
  }

  /** A view of the block whose top left entry is (row, column). */
  public Matrix block(int row, int column, int height, int width) {
    Objects.checkFromIndexSize(row, height, rows);
    Objects.checkFromIndexSize(column, width, columns);
    return new Matrix(storage, offset + row + (long) column * stride, height, width, stride);
  }

  /** A view of the columns from the first index up to, not including, the second. */
  public Matrix columns(int from, int to) {
    return block(0, from, rows, to - from);
  }

  /** A view, in another shape, of the first entries of a matrix whose columns are adjacent. */
  public Matrix reshaped(int height, int width) {
    if (!isContiguous() || (long) height * width > (long) rows * columns) {
      throw new IllegalArgumentException(this + " cannot be seen as " + height + " x " + width);
    }
    return new Matrix(storage, offset, height, width, height);
  }

  public double get(int row, int column) {
    return storage.get(index(row, column));
  }

  public void set(int row, int column, double value) {
    storage.set(index(row, column), value);
  }

  public void add(int row, int column, double value) {
    long index = index(row, column);
    storage.set(index, storage.get(index) + value);
  }

  public void readColumn(int column, double[] into) {
    readColumn(column, 0, into);
  }

  /** Copies a column, from the given row down, into the same places of the array. */
  public void readColumn(int column, int firstRow, double[] into) {
    storage.read(start(column) + firstRow, into, firstRow, rows - firstRow);
  }

  public void writeColumn(int column, double[] values) {
    writeColumn(column, 0, values);
  }

  /** Overwrites a column, from the given row down, with the same places of the array. */
  public void writeColumn(int column, int firstRow, double[] values) {
    storage.write(start(column) + firstRow, values, firstRow, rows - firstRow);
  }

  /** Copies the whole matrix into an array, column by column. */
  public void read(double[] into) {
    for (int j = 0; j < columns; j++) {
      storage.read(start(j), into, j * rows, rows);
    }
  }

  /** Overwrites the whole matrix from an array, column by column. */
  public void write(double[] values) {
    for (int j = 0; j < columns; j++) {
      storage.write(start(j), values, j * rows, rows);
    }
  }

  public void fill(double value) {
    double[] column = storage.staging(rows);
    Arrays.fill(column, 0, rows, value);
    for (int j = 0; j < columns; j++) {
      writeColumn(j, column);
    }
  }

  /** Copies a matrix of the same shape, in either precision. */
  public void copyFrom(Matrix source) {
    requireShapeOf(source);
    double[] column = storage.staging(rows);
    for (int j = 0; j < columns; j++) {
      source.readColumn(j, column);
      writeColumn(j, column);
    }
  }

  /** this ← αA + βB. Either may be this matrix. */
  public void combine(double alpha, Matrix a, double beta, Matrix b) {
    requireShapeOf(a);
    requireShapeOf(b);
    double[] left = storage.staging(rows);
    double[] right = storage.spareStaging(rows);
    for (int j = 0; j < columns; j++) {
      a.readColumn(j, left);
      b.readColumn(j, right);
      for (int i = 0; i < rows; i++) {
        left[i] = alpha * left[i] + beta * right[i];
      }
      writeColumn(j, left);
    }
  }

  /** this ← A ∘ B. Either may be this matrix. */
  public void entrywiseProduct(Matrix a, Matrix b) {
    requireShapeOf(a);
    requireShapeOf(b);
    if (SingleColumns.areSingle(this, a) && SingleColumns.areSingle(this, b)) {
      SingleColumns.entrywiseProduct(this, a, b);
      return;
    }
    double[] right = storage.spareStaging(rows);
    for (int j = 0; j < columns; j++) {
      b.readColumn(j, right);
      writeProduct(j, a, right);
    }
  }

  /** this ← Diag(factors) A, where A may be this matrix. */
  public void scaleRows(double[] factors, Matrix a) {
    requireShapeOf(a);
    if (SingleColumns.areSingle(this, a)) {
      SingleColumns.scaleRows(this, factors, a);
      return;
    }
    for (int j = 0; j < columns; j++) {
      writeProduct(j, a, factors);
    }
  }

  /** this ← A Diag(factors), where A may be this matrix. */
  public void scaleColumns(Matrix a, double[] factors) {
    requireShapeOf(a);
    double[] column = storage.staging(rows);
    for (int j = 0; j < columns; j++) {
      a.readColumn(j, column);
      double factor = factors[j];
      for (int i = 0; i < rows; i++) {
        column[i] *= factor;
      }
      writeColumn(j, column);
    }
  }

  public double[] diagonal() {
    double[] diagonal = new double[rows];
    Arrays.setAll(diagonal, i -> get(i, i));
    return diagonal;
  }

  public void setDiagonal(double[] values) {
    for (int i = 0; i < rows; i++) {
      set(i, i, values[i]);
    }
  }

  public void addToDiagonal(double value) {
    for (int i = 0; i < rows; i++) {
      add(i, i, value);
    }
  }

  /** The sum of the entries of this ∘ other. */
  public double dot(Matrix other) {
    double[] sums = new double[rows];
    addRowDots(other, sums);
    double total = 0;
    for (double sum : sums) {
      total += sum;
    }
    return total;
  }

  /** Adds diag(this · otherᵀ) to the sums. */
  public void addRowDots(Matrix other, double[] sums) {
    requireShapeOf(other);
    if (SingleColumns.areSingle(this, other)) {
      SingleColumns.addRowDots(this, other, sums);
      return;
    }
    double[] left = storage.staging(rows);
    double[] right = storage.spareStaging(rows);
    for (int j = 0; j < columns; j++) {
      readColumn(j, left);
      other.readColumn(j, right);
      for (int i = 0; i < rows; i++) {
        sums[i] += left[i] * right[i];
      }
    }
  }

  /** Copies the lower triangle onto the upper. */
  public void mirrorLower() {
    reflect(false);
  }

  /** this ← (this + thisᵀ) / 2. */
  public void symmetrise() {
    reflect(true);
  }

  @Override
  public String toString() {
    return rows + " x " + columns;
  }

  /** The stride as BLAS takes it, which is at least 1 even without rows. */
  int lead() {
    return Math.max(stride, 1);
  }

  boolean isContiguous() {
    return stride == rows || columns <= 1 || rows == 0;
  }

  private void writeProduct(int j, Matrix a, double[] factors) {
    double[] column = storage.staging(rows);
    a.readColumn(j, column);
    for (int i = 0; i < rows; i++) {
      column[i] *= factors[i];
    }
    writeColumn(j, column);
  }

  /** Works tile by tile, so that the rows of the upper triangle stay in the cache. */
  private void reflect(boolean average) {
    if (rows != columns) {
      throw new IllegalArgumentException(this + " is not square");
    }
    double[] lower = storage.staging(TILE * TILE);
    double[] upper = storage.spareStaging(TILE * TILE);
    for (int left = 0; left < rows; left += TILE) {
      int width = Math.min(TILE, rows - left);
      for (int top = left; top < rows; top += TILE) {
        int height = Math.min(TILE, rows - top);
        Matrix below = block(top, left, height, width);
        Matrix above = block(left, top, width, height);
        below.read(lower);
        if (average || top == left) {
          above.read(upper);
        }
        for (int j = 0; j < width; j++) {
          for (int i = top == left ? j : 0; i < height; i++) {
            double entry = lower[i + j * height];
            upper[j + i * width] = average ? (entry + upper[j + i * width]) / 2 : entry;
            lower[i + j * height] = upper[j + i * width];
            if (top == left) {
              upper[i + j * width] = upper[j + i * width];
            }
          }
        }
        if (average) {
          below.write(lower);
        }
        above.write(upper);
      }
    }
  }

  long start(int column) {
    return offset + (long) Objects.checkIndex(column, columns) * stride;
  }

  private long index(int row, int column) {
    return start(column) + Objects.checkIndex(row, rows);
  }

  private void requireShapeOf(Matrix other) {
    if (other.rows != rows || other.columns != columns) {
      throw new IllegalArgumentException(this + " does not match " + other);
    }
  }
}
