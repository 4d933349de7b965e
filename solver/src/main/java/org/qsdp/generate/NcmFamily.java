package org.qsdp.generate;

import java.util.Arrays;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Shape;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The paper's NCM problems: G = (1 − α) B + α E with a unit diagonal, where B is a random
 * correlation matrix with given eigenvalues and E is symmetric and uniform on [−1, 1]. A seed gives
 * the same B and E at every α.
 *
 * @param alpha the share α of noise
 * @param condition the condition number of B, whose eigenvalues fall geometrically and sum to n
 */
public record NcmFamily(double alpha, double condition) implements Family {
  /** Half noise, which leaves G clearly indefinite. */
  public static final double DEFAULT_ALPHA = 0.5;

  /** Eigenvalues of B that spread over two decades. */
  public static final double DEFAULT_CONDITION = 100;

  /** Throws IllegalArgumentException unless α lies in [0, 1] and the condition is 1 or more. */
  public NcmFamily {
    if (!(alpha >= 0 && alpha <= 1)) {
      throw new IllegalArgumentException("alpha is " + alpha + "; it must lie in [0, 1].");
    }
    if (!(condition >= 1 && Double.isFinite(condition))) {
      throw new IllegalArgumentException("condition is " + condition + "; it must be 1 or more.");
    }
  }

  /** The family with the default α and condition. */
  public NcmFamily() {
    this(DEFAULT_ALPHA, DEFAULT_CONDITION);
  }

  @Override
  public NcmProblem generate(int n, long seed) {
    Draws draws = Draws.forInstance(n, seed);
    double[][] b = RandomCorrelation.withEigenvalues(eigenvalues(n), draws);
    return NcmProblem.of(
        SymmetricMatrix.of(
            n, (i, j) -> i == j ? 1 : (1 - alpha) * b[j][i] + alpha * draws.uniform()));
  }

  @Override
  public Shape shape(int n) {
    return new Shape.Ncm(n, false);
  }

  private double[] eigenvalues(int n) {
    double[] eigenvalues = new double[n];
    Arrays.setAll(eigenvalues, k -> StrictMath.pow(condition, -k / Math.max(n - 1.0, 1)));
    double sum = 0;
    for (double eigenvalue : eigenvalues) {
      sum += eigenvalue;
    }
    for (int k = 0; k < n; k++) {
      eigenvalues[k] *= n / sum;
    }
    return eigenvalues;
  }
}
