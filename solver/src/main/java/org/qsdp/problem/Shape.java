package org.qsdp.problem;

import java.util.List;
import java.util.Optional;

/** The sizes of a problem, which can be known before its data are read. */
public sealed interface Shape {
  /** The largest order of X. */
  int MAX_ORDER = 10_000;

  /** The largest m + l of a general problem. */
  int MAX_CONSTRAINTS = 20_000;

  /** The order n of X. */
  long order();

  /** Says which limit the problem is past, if any. */
  default Optional<String> pastLimit() {
    if (order() > MAX_ORDER) {
      return Optional.of("n = " + order() + " is past the limit of " + MAX_ORDER + ".");
    }
    if (this instanceof General general && general.m() + general.l() > MAX_CONSTRAINTS) {
      long count = general.m() + general.l();
      return Optional.of("m + l = " + count + " is past the limit of " + MAX_CONSTRAINTS + ".");
    }
    return Optional.empty();
  }

  /**
   * A nearest correlation matrix problem.
   *
   * @param order the order n
   * @param entrywise whether it has entry weights, fixed entries, bounds or unknown entries
   * @param loadings the columns k of a rank limit or a factor model, else 0
   */
  record Ncm(long order, boolean entrywise, int loadings) implements Shape {
    /** A problem with no rank limit and no factors. */
    public Ncm(long order, boolean entrywise) {
      this(order, entrywise, 0);
    }
  }

  /**
   * A general problem.
   *
   * @param blockSizes the orders of the blocks, negative for a diagonal block
   * @param m the number of equality constraints
   * @param l the number of terms in the quadratic part
   * @param nonzeros the entries stored in one triangle of all the data matrices
   */
  record General(List<Integer> blockSizes, long m, long l, long nonzeros) implements Shape {
    public General {
      blockSizes = List.copyOf(blockSizes);
    }

    @Override
    public long order() {
      return blockSizes.stream().mapToLong(size -> Math.abs((long) size)).sum();
    }
  }
}
