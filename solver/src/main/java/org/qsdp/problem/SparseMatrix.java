package org.qsdp.problem;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * An immutable, sparse, symmetric, block-diagonal data matrix. It lists the non-zero entries with
 * row ≥ column, ordered by block, column and row. Indices start at 0 within each block.
 */
public final class SparseMatrix {
  /** Three indices of this many bits fit in one non-negative long. */
  private static final int INDEX_BITS = 21;

  private static final int INDEX_MASK = (1 << INDEX_BITS) - 1;

  /** Block, column and row, packed so that the keys sort in that order. */
  private final long[] keys;

  private final double[] values;

  private SparseMatrix(long[] keys, double[] values) {
    this.keys = keys;
    this.values = values;
  }

  /** A matrix of one dense block: the symmetric part of a square array. */
  public static SparseMatrix of(double[][] rows) {
    Squares.requireSquare("The matrix", rows);
    Builder builder = builder();
    for (int j = 0; j < rows.length; j++) {
      for (int i = j; i < rows.length; i++) {
        builder.add(0, i, j, Squares.mean(rows[i][j], rows[j][i]));
      }
    }
    return builder.build();
  }

  /** A builder with no entries yet. */
  public static Builder builder() {
    return new Builder();
  }

  /** The number of entries listed. */
  public int size() {
    return keys.length;
  }

  /** The block of an entry, which is numbered from 0 up to {@link #size}. */
  public int block(int entry) {
    return (int) (keys[entry] >>> (2 * INDEX_BITS));
  }

  /** The row of an entry within its block. It is at least the column. */
  public int row(int entry) {
    return (int) keys[entry] & INDEX_MASK;
  }

  /** The column of an entry within its block. */
  public int column(int entry) {
    return (int) (keys[entry] >>> INDEX_BITS) & INDEX_MASK;
  }

  /** The value of an entry, and of its mirror image. */
  public double value(int entry) {
    return values[entry];
  }

  /** Collects entries in any order and in either triangle. */
  public static final class Builder {
    private long[] keys = new long[4];
    private double[] values = new double[4];
    private int size;
    private boolean ascending = true;

    private Builder() {}

    /** Adds the value to the entry and so to its mirror image. */
    public Builder add(int block, int row, int column, double value) {
      if (((block | row | column) & ~INDEX_MASK) != 0) {
        throw new InvalidProblemException(describe(block, row, column) + " is out of range.");
      }
      if (!Double.isFinite(value)) {
        throw new InvalidProblemException(describe(block, row, column) + " is " + value + ".");
      }
      if (value == 0) {
        return this;
      }
      if (size == keys.length) {
        keys = Arrays.copyOf(keys, 2 * size);
        values = Arrays.copyOf(values, 2 * size);
      }
      long key = ((long) block << INDEX_BITS | Math.min(row, column)) << INDEX_BITS;
      keys[size] = key | Math.max(row, column);
      values[size] = value;
      ascending &= size == 0 || keys[size - 1] < keys[size];
      size++;
      return this;
    }

    /** The matrix so far. Values given for one entry are summed, and zeros are left out. */
    public SparseMatrix build() {
      if (ascending) {
        return new SparseMatrix(Arrays.copyOf(keys, size), Arrays.copyOf(values, size));
      }
      long[] distinct = Arrays.stream(keys, 0, size).sorted().toArray();
      int count = 0;
      for (long key : distinct) {
        if (count == 0 || distinct[count - 1] != key) {
          distinct[count++] = key;
        }
      }
      double[] sums = new double[count];
      for (int k = 0; k < size; k++) {
        sums[Arrays.binarySearch(distinct, 0, count, keys[k])] += values[k];
      }
      int[] kept = IntStream.range(0, count).filter(k -> sums[k] != 0).toArray();
      return new SparseMatrix(
          Arrays.stream(kept).mapToLong(k -> distinct[k]).toArray(),
          Arrays.stream(kept).mapToDouble(k -> sums[k]).toArray());
    }
  }

  static String describe(int block, int row, int column) {
    return "Entry (" + (row + 1L) + ", " + (column + 1L) + ") of block " + (block + 1L);
  }
}
