package org.qsdp.linalg;

import java.util.Arrays;
import java.util.Objects;
import org.qsdp.linalg.memory.Entrywise;
import org.qsdp.linalg.memory.MatrixStorage;
import org.qsdp.linalg.memory.Reflection;
import org.qsdp.linalg.memory.Region;

/**
 * A mutable, column-major working matrix, or a view of part of one. It lives as long as the arena
 * that made it. The operands of an entrywise operation have one shape and any precision.
 */
public final class Matrix extends Region implements Operand {
  Matrix(MatrixStorage storage, long offset, int rows, int columns, int stride) {
    super(storage, offset, rows, columns, stride);
  }

  @Override
  public Matrix stored() {
    return this;
  }

  /** How the entries are stored. */
  public Precision precision() {
    return storage().isSingle() ? Precision.SINGLE : Precision.DOUBLE;
  }

  /** The transpose, as a factor in a product. */
  public Operand t() {
    return new Transposed(this);
  }

  /** A view of the block whose top left entry is (row, column). */
  public Matrix block(int row, int column, int height, int width) {
    Objects.checkFromIndexSize(row, height, rows());
    Objects.checkFromIndexSize(column, width, columns());
    long corner = offset() + row + (long) column * stride();
    return new Matrix(storage(), corner, height, width, stride());
  }

  /** A view of the columns from the first index up to, not including, the second. */
  public Matrix columns(int from, int to) {
    return block(0, from, rows(), to - from);
  }

  /** A view, in another shape, of the first entries of a matrix whose columns are adjacent. */
  public Matrix reshaped(int height, int width) {
    if (!isContiguous() || (long) height * width > (long) rows() * columns()) {
      throw new IllegalArgumentException(this + " cannot be seen as " + height + " x " + width);
    }
    return new Matrix(storage(), offset(), height, width, height);
  }

  /** Sets every entry to the value. */
  public void fill(double value) {
    Entrywise.fill(this, value);
  }

  /** this ← source. */
  public void copyFrom(Matrix source) {
    Entrywise.copy(this, source);
  }

  /** this ← αA + βB. Either may be this matrix. */
  public void combine(double alpha, Matrix a, double beta, Matrix b) {
    Entrywise.combine(this, alpha, a, beta, b);
  }

  /** this ← A ∘ B. Either may be this matrix. */
  public void entrywiseProduct(Matrix a, Matrix b) {
    Entrywise.multiply(this, a, b);
  }

  /** this ← Diag(factors) A, where A may be this matrix. */
  public void scaleRows(double[] factors, Matrix a) {
    Entrywise.scaleRows(this, factors, a);
  }

  /** this ← A Diag(factors), where A may be this matrix. */
  public void scaleColumns(Matrix a, double[] factors) {
    Entrywise.scaleColumns(this, a, factors);
  }

  /** The sum of the entries of this ∘ other. */
  public double dot(Matrix other) {
    double[] sums = new double[rows()];
    addRowDots(other, sums);
    return Vectors.sum(sums);
  }

  /** Adds diag(this · otherᵀ) to the sums. */
  public void addRowDots(Matrix other, double[] sums) {
    Entrywise.addRowDots(this, other, sums);
  }

  /** The diagonal, as a new array. */
  public double[] diagonal() {
    double[] diagonal = new double[rows()];
    Arrays.setAll(diagonal, i -> get(i, i));
    return diagonal;
  }

  /** Overwrites the diagonal. */
  public void setDiagonal(double[] values) {
    for (int i = 0; i < rows(); i++) {
      set(i, i, values[i]);
    }
  }

  /** this ← this + value × I. */
  public void addToDiagonal(double value) {
    for (int i = 0; i < rows(); i++) {
      add(i, i, value);
    }
  }

  /** Copies the lower triangle onto the upper. */
  public void mirrorLower() {
    Reflection.mirrorLower(this);
  }

  /** this ← (this + thisᵀ) / 2. */
  public void symmetrise() {
    Reflection.symmetrise(this);
  }

  /** Puts the columns in the opposite order. */
  public void reverseColumns() {
    Reflection.reverseColumns(this);
  }
}
