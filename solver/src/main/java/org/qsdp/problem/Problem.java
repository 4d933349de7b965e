package org.qsdp.problem;

/**
 * A problem that the solver accepts. Problems are immutable and are validated as they are built.
 */
public sealed interface Problem permits NcmProblem, QsdpProblem {
  /** The order n of X. */
  int order();

  /** The sizes that decide what a solve costs. */
  Shape shape();
}
