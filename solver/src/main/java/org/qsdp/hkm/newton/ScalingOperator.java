package org.qsdp.hkm.newton;

import org.qsdp.hkm.block.Blocks;

/** The operator T in the linearised centring condition ΔX + T(ΔZ) = σμZ⁻¹ − X. */
interface ScalingOperator {
  /** out ← T(S). The output may be S. */
  void apply(Blocks s, Blocks out);

  /** B(T(S)). S may be overwritten. */
  double[] innerProducts(Blocks s);
}
