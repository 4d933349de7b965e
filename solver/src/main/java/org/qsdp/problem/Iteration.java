package org.qsdp.problem;

/**
 * One iterate, as the method itself measures it. NaN stands for what it does not track.
 *
 * @param number the steps taken so far
 * @param mu the barrier parameter
 * @param primalResidual the relative error in the constraints
 * @param dualResidual the relative error in the dual equation
 * @param gap the duality gap X•Z
 * @param stepLength the length of the step that led here
 */
public record Iteration(
    int number,
    double mu,
    double primalResidual,
    double dualResidual,
    double gap,
    double stepLength) {}
