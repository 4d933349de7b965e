package org.qsdp.ncm.newton;

/**
 * Says when sweeps of the eigenpairs beat a new decomposition. Costs are measured times, in units
 * of n³ operations in single precision.
 */
final class SweepRule {
  /** A decomposition in single precision, with the Newton step after it. */
  private static final double DECOMPOSITION = 16;

  /**
   * A sweep of the share s of the eigenpairs costs these times 1, s and s², with its Newton step.
   */
  private static final double[] SWEEP = {0.5, 16, 22};

  /** Sweeps converge if the step is within this share of the distance to the other eigenvalues. */
  private static final double STEP_TO_GAP = 0.15;

  /** Above this residual Newton's method itself is slow, and needs new derivatives. */
  private static final double LARGEST_RESIDUAL = 1e-2;

  /** A new decomposition would be followed by about this many sweeps too. */
  private static final double SWEEPS_AFTER = 3;

  private SweepRule() {}

  /** Whether to follow this step, which took so many products, from a new decomposition. */
  static boolean mayStart(
      Eigenbasis basis, MovingEntries entries, double[] step, double residual, int products) {
    double block = (double) entries.block() / entries.order();
    double solve = products * share(basis) * 4 * (1 + block * block);
    double cheapness = sweepsPerDecomposition(basis);

    return !basis.isOnFace()
        && solve < DECOMPOSITION
        && residual < LARGEST_RESIDUAL * cheapness
        && entries.rowNorm(step) < Math.min(1, STEP_TO_GAP * cheapness) * basis.gap();
  }

  /** Whether to go on after so many sweeps, the last at this rate, for this further reduction. */
  static boolean mayGoOn(Eigenbasis basis, int sweeps, double rate, double reduction) {
    double allowed = SWEEPS_AFTER + sweepsPerDecomposition(basis);
    return Math.log(reduction) / Math.log(rate) <= allowed && sweeps < 2 * allowed;
  }

  private static double sweepsPerDecomposition(Eigenbasis basis) {
    double share = share(basis);
    return DECOMPOSITION / (SWEEP[0] + share * (SWEEP[1] + share * SWEEP[2]));
  }

  private static double share(Eigenbasis basis) {
    return (double) basis.leading.columns() / basis.leading.rows();
  }
}
