package org.qsdp.hkm.newton;

import org.qsdp.hkm.block.BlockProducts;
import org.qsdp.hkm.block.BlockWorkspace;
import org.qsdp.hkm.block.Blocks;

/** Products of block-diagonal matrices: {@link BlockProducts} over all the blocks. */
final class Products {
  private final StandardForm model;
  private final BlockProducts[] blocks;

  Products(StandardForm model, BlockWorkspace scratch) {
    this.model = model;
    blocks = new BlockProducts[model.sizes.size()];
    for (int k = 0; k < blocks.length; k++) {
      blocks[k] = BlockProducts.of(model.sizes.get(k), model.blockRows[k], scratch);
    }
  }

  /** out ← AS. */
  void multiply(Blocks a, Blocks s, Blocks out) {
    for (int k = 0; k < blocks.length; k++) {
      blocks[k].multiply(a.block(k), s.block(k), out.block(k));
    }
  }

  /** out ← sym(FW). */
  void symmetricProduct(Blocks f, Blocks w, Blocks out) {
    for (int k = 0; k < blocks.length; k++) {
      blocks[k].symmetricProduct(f.block(k), w.block(k), out.block(k));
    }
  }

  /** B(FW), which needs FW only where some row is not zero. */
  double[] innerProducts(Blocks f, Blocks w) {
    double[] out = new double[model.rows];
    for (int k = 0; k < blocks.length; k++) {
      blocks[k].addInnerProducts(f.block(k), w.block(k), out);
    }
    return out;
  }

  /**
   * Adds Bᵢ•(X Bⱼ W) to out[i] for i ≥ j, over the blocks with sparse rows. The cursors, one a
   * block, start at 0 with j.
   */
  void addSchurColumn(int j, int[] cursors, Blocks x, Blocks w, double[] out) {
    for (int k = 0; k < blocks.length; k++) {
      int[] owner = model.blockRows[k].owner;
      if (!model.blockRows[k].areDense() && cursors[k] < owner.length && owner[cursors[k]] == j) {
        blocks[k].addSchurColumn(cursors[k]++, x.block(k), w.block(k), out);
      }
    }
  }
}
