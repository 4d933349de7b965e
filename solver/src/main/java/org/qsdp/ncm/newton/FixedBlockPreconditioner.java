package org.qsdp.ncm.newton;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Precision;
import org.qsdp.ncm.newton.ProjectionEquations.FixedBlock;

/**
 * Inverts the Newton equations within a block of fixed entries, approximately. Those equations are
 * strongly coupled entry by entry, but nearly diagonal in the eigenvectors U of that block of VVᵀ.
 * So the preconditioner is R ↦ U [(UᵀRU) ⊘ gains] Uᵀ, with the gains of the rotated entries.
 */
final class FixedBlockPreconditioner {
  /** Single precision does not resolve a smaller gain, and on a face some are 0. */
  private static final double LEAST_GAIN = 1e-4;

  private final Kernels arena;
  private final MovingEntries entries;
  private final FixedBlock block;
  private final Matrix rotation;
  private final Matrix gains;
  private final Matrix reciprocals;
  private final Matrix square;
  private final Matrix half;

  /** It lasts as long as the basis. */
  FixedBlockPreconditioner(
      Eigenbasis basis, Matrix kernel, MovingEntries entries, FixedBlock block) {
    arena = basis.arena;
    this.entries = entries;
    this.block = block;
    int size = block.size();
    rotation = arena.matrix(size, size, Precision.SINGLE);
    gains = arena.matrix(size, size, Precision.SINGLE);
    reciprocals = arena.matrix(size, size, Precision.SINGLE);
    square = arena.matrix(size, size, Precision.SINGLE);
    half = arena.matrix(size, size, Precision.SINGLE);
    Matrix rows = basis.vectors.block(block.first(), 0, size, basis.vectors.columns());
    int thin = kernel.columns();
    try (Kernels scratch = arena.nested()) {
      scratch.rankUpdate(1, rows.columns(0, thin), 0, rotation);
      scratch.eigen(rotation, new double[size]);
      Matrix squares = scratch.matrix(size, rows.columns(), Precision.SINGLE);
      scratch.multiply(rotation.t(), rows, squares);
      squares.entrywiseProduct(squares, squares);
      Matrix response = scratch.matrix(size, thin, Precision.SINGLE);
      scratch.multiply(squares, kernel, response);
      gains.fill(basis.sign > 0 ? 1 : 0);
      scratch.rankTwoUpdate(-basis.sign, response, squares.columns(0, thin), 1, gains);
    }
    gains.mirrorLower();
  }

  /** Prepares for equations with this damping. */
  void damp(double damping) {
    double[] column = new double[block.size()];
    for (int j = 0; j < column.length; j++) {
      gains.readColumn(j, column);
      for (int i = 0; i < column.length; i++) {
        column[i] = 1 / (Math.max(column[i], LEAST_GAIN) + damping);
      }
      reciprocals.writeColumn(j, column);
    }
  }

  /** Overwrites the block's entries of a vector. */
  void apply(float[] vector) {
    int size = block.size();
    for (int j = 0; j < size; j++) {
      square.write(j, j, size - j, vector, entries.diagonalAt(block.first() + j));
    }
    arena.multiplySymmetric(1, square, rotation, 0, half);
    arena.multiply(rotation.t(), half, square);
    square.entrywiseProduct(square, reciprocals);
    arena.multiply(rotation, square, half);
    arena.multiply(half, rotation.t(), square);
    for (int j = 0; j < size; j++) {
      square.read(j, j, size - j, vector, entries.diagonalAt(block.first() + j));
    }
  }

  /** Sets the block's entries of a vector to 1. */
  void fillWithOnes(float[] vector) {
    for (int j = 0; j < block.size(); j++) {
      int from = entries.diagonalAt(block.first() + j);
      Arrays.fill(vector, from, from + block.size() - j, 1);
    }
  }
}
