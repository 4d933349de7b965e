package org.qsdp.linalg.memory;

import java.util.Objects;

/**
 * A column-major rectangle of entries in a storage. Runs down a column move at the speed of a
 * memory copy, so a hot loop should read them into an array rather than call {@link #get}. An index
 * outside the rectangle throws {@link IndexOutOfBoundsException}.
 */
public class Region {
  final MatrixStorage storage;
  final long offset;
  private final int rows;
  private final int columns;
  private final int stride;

  protected Region(MatrixStorage storage, long offset, int rows, int columns, int stride) {
    this.storage = storage;
    this.offset = offset;
    this.rows = rows;
    this.columns = columns;
    this.stride = stride;
  }

  /** The height. */
  public final int rows() {
    return rows;
  }

  /** The width. */
  public final int columns() {
    return columns;
  }

  /** The memory that holds the entries, for the kernels. */
  public final MatrixStorage storage() {
    return storage;
  }

  /** The index in the storage of the top left entry. */
  public final long offset() {
    return offset;
  }

  /** The distance between columns in the storage. */
  public final int stride() {
    return stride;
  }

  /** Whether each column starts where the one before it ends. */
  public final boolean isContiguous() {
    return stride == rows || columns <= 1 || rows == 0;
  }

  /** One entry. */
  public final double get(int row, int column) {
    return storage.get(index(row, column, 1));
  }

  /** Overwrites one entry. */
  public final void set(int row, int column, double value) {
    storage.set(index(row, column, 1), value);
  }

  /** Adds to one entry. */
  public final void add(int row, int column, double value) {
    long index = index(row, column, 1);
    storage.set(index, storage.get(index) + value);
  }

  /** Copies so many entries, from (row, column) down, into the array from the given place on. */
  public final void read(int row, int column, int count, double[] into, int from) {
    storage.read(index(row, column, count), into, from, count);
  }

  /** The same into floats, which is a plain copy from single precision. */
  public final void read(int row, int column, int count, float[] into, int from) {
    storage.read(index(row, column, count), into, from, count);
  }

  /** Copies the whole rectangle into an array, column by column. */
  public final void read(double[] into) {
    for (int j = 0; j < columns; j++) {
      read(0, j, rows, into, j * rows);
    }
  }

  /**
   * Overwrites so many entries, from (row, column) down, with the array from the given place on.
   */
  public final void write(int row, int column, int count, double[] values, int from) {
    storage.write(index(row, column, count), values, from, count);
  }

  /** The same from floats, which is a plain copy into single precision. */
  public final void write(int row, int column, int count, float[] values, int from) {
    storage.write(index(row, column, count), values, from, count);
  }

  /** Overwrites the whole rectangle from an array, column by column. */
  public final void write(double[] values) {
    for (int j = 0; j < columns; j++) {
      write(0, j, rows, values, j * rows);
    }
  }

  /** Copies a column into the start of the array. */
  public final void readColumn(int column, double[] into) {
    readColumn(column, 0, into);
  }

  /** Copies a column, from the given row down, into the same places of the array. */
  public final void readColumn(int column, int firstRow, double[] into) {
    read(firstRow, column, rows - firstRow, into, firstRow);
  }

  /** Overwrites a column with the start of the array. */
  public final void writeColumn(int column, double[] values) {
    writeColumn(column, 0, values);
  }

  /** Overwrites a column, from the given row down, with the same places of the array. */
  public final void writeColumn(int column, int firstRow, double[] values) {
    write(firstRow, column, rows - firstRow, values, firstRow);
  }

  @Override
  public final String toString() {
    return rows + " x " + columns;
  }

  /** The index in the storage of a run of entries, which must lie inside the rectangle. */
  final long index(int row, int column, int count) {
    Objects.checkFromIndexSize(row, count, rows);
    return offset + row + (long) Objects.checkIndex(column, columns) * stride;
  }
}
