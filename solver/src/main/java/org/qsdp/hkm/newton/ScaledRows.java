package org.qsdp.hkm.newton;

import java.util.BitSet;
import org.qsdp.hkm.block.BlockRoots;
import org.qsdp.hkm.block.BlockWorkspace;
import org.qsdp.hkm.block.Blocks;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.Monitor;

/**
 * The matrix G whose column i lists the entries of LᵀBᵢKᵀ in some of the blocks, where X = LLᵀ and
 * Z⁻¹ = KᵀK. Then GᵀG is those blocks' share of the Schur matrix Bᵢ•(X Bⱼ Z⁻¹).
 */
final class ScaledRows {
  private final StandardForm model;
  private final Monitor monitor;
  private final int[] blocks;
  private final BlockRoots[] roots;

  /** Where each of the blocks starts in a column, and then the column's length. */
  private final int[] start;

  ScaledRows(StandardForm model, int[] blocks, BlockWorkspace scratch, Monitor monitor) {
    this.model = model;
    this.blocks = blocks;
    this.monitor = monitor;
    roots = new BlockRoots[blocks.length];
    start = new int[blocks.length + 1];
    for (int b = 0; b < blocks.length; b++) {
      int size = model.sizes.get(blocks[b]);
      roots[b] = BlockRoots.of(size, model.blockRows[blocks[b]], scratch);
      start[b + 1] = start[b] + (int) Blocks.entries(size);
    }
  }

  /** The number of rows of G. */
  int length() {
    return start[blocks.length];
  }

  /**
   * Writes G, but for the excluded columns and the places where a row has no part in a block. False
   * if X or Z has no Cholesky factor, or the time runs out.
   */
  boolean write(Blocks x, Blocks z, BitSet excluded, Matrix g) {
    for (int b = 0; b < blocks.length; b++) {
      if (!roots[b].update(x.block(blocks[b]), z.block(blocks[b]))) {
        return false;
      }
      int[] owner = model.blockRows[blocks[b]].owner;
      for (int part = 0; part < owner.length; part++) {
        if (monitor.outOfTime()) {
          return false;
        }
        if (!excluded.get(owner[part])) {
          roots[b].scalePart(part, piece(g, b, owner[part]));
        }
      }
    }
    return true;
  }

  /** Takes a column that is laid out like those of G back to sym(LUK). It may be overwritten. */
  void unscale(Matrix column, Blocks out) {
    for (int b = 0; b < blocks.length; b++) {
      roots[b].unscale(piece(column, b, 0), out.block(blocks[b]));
    }
  }

  private Matrix piece(Matrix g, int b, int column) {
    return g.block(start[b], column, start[b + 1] - start[b], 1);
  }
}
