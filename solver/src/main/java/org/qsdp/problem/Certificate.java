package org.qsdp.problem;

/**
 * What the checker computed from the problem and the returned point.
 *
 * @param primalObjective p
 * @param dualObjective d; for an NCM problem it is never above the optimum
 * @param relativeGap |p − d| relative to the size of the objectives; the manual gives the formula
 *     for each kind of problem
 * @param primalResidual the relative error in the constraints on X
 * @param dualResidual the relative error in the dual equation
 */
public record Certificate(
    double primalObjective,
    double dualObjective,
    double relativeGap,
    double primalResidual,
    double dualResidual) {

  /** The largest of the gap and the two residuals; NaN if any of them is. */
  public double worstError() {
    return Math.max(relativeGap, Math.max(primalResidual, dualResidual));
  }
}
