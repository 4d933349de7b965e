package org.qsdp.problem;

/** One immutable diagonal block of a {@link BlockMatrix}. Indices start at 0. */
public sealed interface Block permits SymmetricMatrix, DiagonalMatrix {
  int order();

  double get(int row, int column);

  /** A dense block in full, row by row; a diagonal block as its diagonal. */
  double[] toFlatArray();
}
