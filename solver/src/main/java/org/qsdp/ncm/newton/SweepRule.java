package org.qsdp.ncm.newton;

/**
 * Says when sweeps of the eigenpairs beat a new decomposition. Costs are measured times, in units
 * of n³ operations in single precision.
 */
final class SweepRule {
  /** A large decomposition in single precision, with the preconditioner that follows from it. */
  private static final double DECOMPOSITION = 14;

  /** At this order its scalar work, which grows as n², costs as much again. */
  private static final double SCALAR_ORDER = 220;

  /** A sweep of the share s of the eigenpairs costs these times 1, s and s². */
  private static final double[] SWEEP = {0.5, 13, 16};

  /** A product with the derivative costs this times s, and as much again if all entries move. */
  private static final double PRODUCT = 4;

  /** Sweeps converge only linearly, so they must be at least this many times cheaper. */
  private static final double LEAST_SAVING = 1.3;

  /** Sweeps converge if the step is within this share of the distance to the other eigenvalues. */
  private static final double STEP_TO_GAP = 0.15;

  /** Above this residual Newton's method itself is slow, and needs new derivatives. */
  private static final double LARGEST_RESIDUAL = 1e-2;

  /** A new decomposition would be followed by about this many sweeps too. */
  private static final double SWEEPS_AFTER = 3;

  private final Eigenbasis basis;
  private final MovingEntries entries;

  /** How many sweeps cost as much as a decomposition, each with the Newton step after it. */
  private final double sweepsPerDecomposition;

  /** The rule at a decomposition whose Newton step took so many products. */
  SweepRule(Eigenbasis basis, MovingEntries entries, int products) {
    this.basis = basis;
    this.entries = entries;
    double n = entries.order();
    double share = basis.leading.columns() / n;
    double block = entries.block() / n;
    double scalar = 1 + SCALAR_ORDER / n;
    double solve = products * PRODUCT * share * (1 + block * block * scalar);
    double sweep = SWEEP[0] * scalar + share * (SWEEP[1] + share * SWEEP[2]);
    sweepsPerDecomposition = (DECOMPOSITION * scalar + solve) / (sweep + solve);
  }

  /** Whether to follow this step by sweeps, from a residual of this size. */
  boolean mayStart(double[] step, double residual) {
    return !basis.isOnFace()
        && sweepsPerDecomposition > LEAST_SAVING
        && residual < LARGEST_RESIDUAL * sweepsPerDecomposition
        && entries.rowNorm(step) < Math.min(1, STEP_TO_GAP * sweepsPerDecomposition) * basis.gap();
  }

  /** Whether to go on after so many sweeps, the last at this rate, for this further reduction. */
  boolean mayGoOn(int sweeps, double rate, double reduction) {
    double allowed = SWEEPS_AFTER + sweepsPerDecomposition;
    return Math.log(reduction) / Math.log(rate) <= allowed && sweeps < 2 * allowed;
  }
}
