package org.qsdp.problem;

import java.util.Objects;

/** An immutable diagonal matrix. */
public final class DiagonalMatrix implements Block {
  private final double[] diagonal;

  private DiagonalMatrix(double[] diagonal) {
    this.diagonal = diagonal;
  }

  /** The matrix with this diagonal, which is copied. */
  public static DiagonalMatrix of(double... diagonal) {
    return new DiagonalMatrix(diagonal.clone());
  }

  @Override
  public int order() {
    return diagonal.length;
  }

  @Override
  public double get(int row, int column) {
    Objects.checkIndex(row, diagonal.length);
    Objects.checkIndex(column, diagonal.length);
    return row == column ? diagonal[row] : 0;
  }

  @Override
  public double[] toFlatArray() {
    return diagonal.clone();
  }
}
