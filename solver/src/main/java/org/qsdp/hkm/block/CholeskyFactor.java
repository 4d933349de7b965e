package org.qsdp.hkm.block;

import java.util.List;

/** The Cholesky factor of X or of Z: a {@link BlockFactor} for each block. */
public final class CholeskyFactor {
  private final BlockFactor[] blocks;

  /** Room for the factor of a matrix with these blocks. */
  public CholeskyFactor(List<Integer> sizes, BlockWorkspace scratch) {
    blocks = new BlockFactor[sizes.size()];
    for (int k = 0; k < blocks.length; k++) {
      blocks[k] = BlockFactor.of(sizes.get(k), scratch);
    }
  }

  /** Factorises A, and says whether it is positive definite. If not, the factor is undefined. */
  public boolean factorise(Blocks a) {
    for (int k = 0; k < blocks.length; k++) {
      if (!blocks[k].factorise(a.block(k))) {
        return false;
      }
    }
    return true;
  }

  /** out ← A⁻¹, for the A last factorised. */
  public void invert(Blocks a, Blocks out) {
    for (int k = 0; k < blocks.length; k++) {
      blocks[k].invert(a.block(k), out.block(k));
    }
  }

  /**
   * The largest α up to the limit with A + αD ⪰ 0, for the A last factorised. It is an estimate,
   * with about the given relative error.
   */
  public double longestStep(Blocks a, Blocks d, double limit, double accuracy) {
    double step = limit;
    for (int k = 0; k < blocks.length && step > 0; k++) {
      step = blocks[k].longestStep(a.block(k), d.block(k), step, accuracy);
    }
    return step;
  }
}
