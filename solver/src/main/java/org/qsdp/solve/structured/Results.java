package org.qsdp.solve.structured;

import org.qsdp.check.NcmChecker;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.Margin;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.SymmetricMatrix;

/** What the structured solves and the rounding have in common when they report. */
final class Results {
  private Results() {}

  /** A point without multipliers. */
  static Point point(SymmetricMatrix x) {
    return new Point(BlockMatrix.of(x), BlockMatrix.of(), BlockMatrix.of());
  }

  /**
   * What the eigenvalues of a valid matrix exceed: the floor, less rounding, and a safe minimum.
   */
  static double lowestValid(NcmProblem problem, Margin margin) {
    return Math.max(problem.minEigenvalue() - 4 * Math.ulp(1.0), margin.safeEigenvalue());
  }

  static double minEigenvalue(SymmetricMatrix matrix, Kernels kernels) {
    return new NcmChecker(NcmProblem.of(matrix), kernels, 0, 0).minEigenvalue(matrix);
  }
}
