package org.qsdp.hkm.block;

import java.util.List;

/** The Cholesky factor of X or of Z: a {@link BlockFactor} for each block. */
public final class CholeskyFactor {
  private final BlockFactor[] blocks;

  public CholeskyFactor(List<Integer> sizes, BlockWorkspace scratch) {
    blocks = sizes.stream().map(size -> BlockFactor.of(size, scratch)).toArray(BlockFactor[]::new);
  }

  public boolean factorise(Blocks a) {
    for (int k = 0; k < blocks.length; k++) {
      if (!blocks[k].factorise(a.block(k))) {
        return false;
      }
    }
    return true;
  }

  public void invert(Blocks a, Blocks out) {
    for (int k = 0; k < blocks.length; k++) {
      blocks[k].invert(a.block(k), out.block(k));
    }
  }

  public double longestStep(Blocks a, Blocks d, double limit, double accuracy) {
    double step = limit;
    for (int k = 0; k < blocks.length && step > 0; k++) {
      step = blocks[k].longestStep(a.block(k), d.block(k), step, accuracy);
    }
    return step;
  }
}
