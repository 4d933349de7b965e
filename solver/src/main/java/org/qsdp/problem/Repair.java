package org.qsdp.problem;

/**
 * How far an NCM solution is from its input, on the correlation scale.
 *
 * @param distance the norm that was minimised, over the known entries
 * @param inputMinEigenvalue the smallest eigenvalue of G, with 0 for unknown correlations
 * @param minEigenvalue the smallest eigenvalue of X
 * @param maxChange the largest change to a known entry
 */
public record Repair(
    double distance, double inputMinEigenvalue, double minEigenvalue, double maxChange) {}
