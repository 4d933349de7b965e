package org.qsdp.ncm;

import org.qsdp.problem.NcmProblem;

/**
 * How far above the problem's floor a method solves. The margin keeps X definite, in any software,
 * when the unit diagonal, the fixed entries and the bounds are written into it exactly.
 *
 * @param size the rise in the floor; negative where the constraints admit only singular matrices
 */
public record Margin(double size) {
  /** Lowering the floor gives singular constraints an interior, and misses them by as much. */
  public static final Margin RELAXED = new Margin(-2e-9);

  /** On a face the floor stays where it is. */
  public static final Margin NONE = new Margin(0);

  /** Constraints that leave less room than this above the floor count as singular. */
  public static final double LEAST_ROOM = 1e-9;

  /** 1e-10, or less for a tight tolerance, but above the rounding in a factorisation of order n. */
  public static Margin of(double tolerance, int n) {
    return new Margin(Math.min(1e-10, Math.max(tolerance / 100, 16 * n * Math.ulp(1.0))));
  }

  /**
   * An eigenvalue above this is safely positive. It stays below 1e-11, from which G counts as
   * valid.
   */
  public double safeEigenvalue() {
    return 0.08 * size;
  }

  /** The floor at which a method solves. It stays below 1, where no matrix but I would be left. */
  public double floor(NcmProblem problem) {
    double own = problem.minEigenvalue();
    return own + Math.min(size, (1 - own) / 2);
  }

  /** Whether the floor is lowered. */
  public boolean isRelaxed() {
    return size < 0;
  }

  /**
   * Whether this bound on the room above the floor shows that the method cannot, or can barely,
   * succeed.
   */
  public boolean isRuledOutBy(double room) {
    return room < (isRelaxed() ? size / 2 : LEAST_ROOM);
  }
}
