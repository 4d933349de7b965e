package org.qsdp.generate;

import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Shape;
import org.qsdp.problem.SymmetricMatrix;

/** NCM problems whose off-diagonal entries are uniform on [−1, 1]: far from valid. */
public record UniformFamily() implements Family {
  @Override
  public NcmProblem generate(int n, long seed) {
    Draws draws = Draws.forInstance(n, seed);
    return NcmProblem.of(SymmetricMatrix.of(n, (i, j) -> i == j ? 1 : draws.uniform()));
  }

  @Override
  public Shape shape(int n) {
    return new Shape.Ncm(n, false);
  }
}
