package org.qsdp.problem;

import java.util.List;

/**
 * An immutable, symmetric, block-diagonal matrix.
 *
 * @param blocks the blocks, from the top left
 */
public record BlockMatrix(List<Block> blocks) {
  public BlockMatrix {
    blocks = List.copyOf(blocks);
  }

  /** The matrix with these blocks down its diagonal. */
  public static BlockMatrix of(Block... blocks) {
    return new BlockMatrix(List.of(blocks));
  }

  /** The blocks one after another: a dense one in full, row by row, a diagonal one as a vector. */
  public double[] toFlatArray() {
    if (blocks.size() == 1) {
      return blocks.get(0).toFlatArray();
    }
    List<double[]> parts = blocks.stream().map(Block::toFlatArray).toList();
    double[] flat = new double[parts.stream().mapToInt(part -> part.length).sum()];
    int at = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, flat, at, part.length);
      at += part.length;
    }
    return flat;
  }

  /** The whole matrix as rows, with zeros outside the blocks. */
  public double[][] toArray() {
    int order = blocks.stream().mapToInt(Block::order).sum();
    double[][] rows = new double[order][order];
    int corner = 0;
    for (Block block : blocks) {
      for (int i = 0; i < block.order(); i++) {
        for (int j = 0; j < block.order(); j++) {
          rows[corner + i][corner + j] = block.get(i, j);
        }
      }
      corner += block.order();
    }
    return rows;
  }
}
