package org.qsdp.problem;

/**
 * The work that a solve did.
 *
 * @param iterations Newton steps; for short-step, without those that found its start
 * @param cgIterations conjugate-gradient steps, summed over the iterations
 * @param functionEvaluations points evaluated; for the recentred method, eigendecompositions
 */
public record Effort(int iterations, long cgIterations, int functionEvaluations) {
  public static final Effort NONE = new Effort(0, 0, 0);

  /** The work of both. */
  public Effort plus(Effort other) {
    return new Effort(
        iterations + other.iterations,
        cgIterations + other.cgIterations,
        functionEvaluations + other.functionEvaluations);
  }
}
