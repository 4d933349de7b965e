package org.qsdp.problem;

import java.util.Objects;
import org.qsdp.annotation.Internal;
import org.qsdp.linalg.Matrix;

/** An immutable matrix that is symmetric by construction: it stores one triangle. */
public final class SymmetricMatrix implements Block {
  /** A formula for the entries on and below the diagonal. */
  @FunctionalInterface
  public interface Entries {
    double at(int row, int column);
  }

  /** Writes rows j to n − 1 of column j into the same places of an array. */
  @Internal
  @FunctionalInterface
  public interface Columns {
    void fill(int j, double[] column);
  }

  /** So many rows are transposed together, and stay in the cache meanwhile. */
  private static final int BAND = 32;

  private final int order;

  /** The lower triangle, column by column. */
  private final double[] packed;

  private SymmetricMatrix(int order, double[] packed) {
    this.order = order;
    this.packed = packed;
  }

  /** Evaluates the formula once for each row ≥ column, column by column. */
  public static SymmetricMatrix of(int order, Entries entries) {
    return ofColumns(
        order,
        (j, column) -> {
          for (int i = j; i < order; i++) {
            column[i] = entries.at(i, j);
          }
        });
  }

  /** Asks for each column once, in order. The array keeps what the last call left in it. */
  @Internal
  public static SymmetricMatrix ofColumns(int order, Columns columns) {
    double[] packed = new double[Math.toIntExact(order * (order + 1L) / 2)];
    double[] column = new double[order];
    for (int j = 0, at = 0; j < order; at += order - j, j++) {
      columns.fill(j, column);
      System.arraycopy(column, j, packed, at, order - j);
    }
    return new SymmetricMatrix(order, packed);
  }

  /** Copies the lower triangle of a working matrix. */
  @Internal
  public static SymmetricMatrix ofLower(Matrix source) {
    return ofColumns(source.rows(), (j, column) -> source.readColumn(j, j, column));
  }

  @Override
  public int order() {
    return order;
  }

  @Override
  public double get(int row, int column) {
    int low = Objects.checkIndex(Math.min(row, column), order);
    int high = Objects.checkIndex(Math.max(row, column), order);
    return packed[start(low) + high - low];
  }

  /** Copies rows j to n − 1 of column j into the same places of the array. */
  @Internal
  public void readLowerColumn(int j, double[] column) {
    System.arraycopy(packed, start(j), column, j, order - j);
  }

  /** The same for the principal block of these indices, which must ascend. */
  @Internal
  public void readLowerColumn(int[] block, int j, double[] column) {
    int offset = start(block[j]) - block[j];
    for (int i = j; i < block.length; i++) {
      column[i] = packed[offset + block[i]];
    }
  }

  /** Overwrites the lower triangle of a working matrix. */
  @Internal
  public void copyLowerTo(Matrix target) {
    double[] column = new double[order];
    for (int j = 0; j < order; j++) {
      readLowerColumn(j, column);
      target.writeColumn(j, j, column);
    }
  }

  /** The rows, as new arrays. */
  public double[][] toArray() {
    double[][] rows = new double[order][order];
    for (int j = 0; j < order; j++) {
      readLowerColumn(j, rows[j]);
      for (int i = j + 1; i < order; i++) {
        rows[i][j] = rows[j][i];
      }
    }
    return rows;
  }

  @Override
  public double[] toFlatArray() {
    double[] flat = new double[Math.multiplyExact(order, order)];
    for (int j = 0; j < order; j++) {
      System.arraycopy(packed, start(j), flat, j * order + j, order - j);
    }
    for (int first = 0; first < order; first += BAND) {
      mirrorBand(flat, first);
    }
    return flat;
  }

  /** Copies a band of rows, right of the diagonal, into the columns below it. */
  private void mirrorBand(double[] flat, int first) {
    for (int i = first + 1; i < order; i++) {
      int end = Math.min(first + BAND, i);
      for (int j = first; j < end; j++) {
        flat[i * order + j] = flat[j * order + i];
      }
    }
  }

  private int start(int column) {
    return (int) (column * (2L * order - column + 1) / 2);
  }
}
