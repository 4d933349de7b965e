package org.qsdp.problem;

/** Hears of every iterate, on the thread that solves. */
@FunctionalInterface
public interface IterationListener {
  void onIteration(Iteration iteration);
}
