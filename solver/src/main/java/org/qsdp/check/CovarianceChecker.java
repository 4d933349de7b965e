package org.qsdp.check;

import java.util.Optional;
import java.util.stream.IntStream;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Checks a covariance matrix after it was scaled back from correlations that passed their own
 * check. The scaling rounds every entry, and at extreme variances it can underflow or overflow.
 */
public final class CovarianceChecker {
  /** Scaling there and back leaves this much rounding in a correlation. */
  private static final double ROUNDING = 8 * Math.ulp(1.0);

  private final NcmProblem problem;
  private final Kernels kernels;

  /** A checker for a problem whose matrix holds covariances. */
  public CovarianceChecker(NcmProblem problem, Kernels kernels) {
    this.problem = problem;
    this.kernels = kernels;
  }

  /**
   * What is wrong with the covariances, if anything. They must keep the variances and the fixed
   * entries bit for bit, imply the checked correlations, and have a Cholesky factor if those have
   * one. Variables of zero variance have rows of zeros, and are left out of the factorisation.
   *
   * @param minEigenvalue that of the correlations
   */
  public Optional<String> fault(
      SymmetricMatrix covariances, SymmetricMatrix correlations, double minEigenvalue) {
    SymmetricMatrix g = problem.matrix();
    int n = g.order();
    double[] deviations = IntStream.range(0, n).mapToDouble(i -> Math.sqrt(g.get(i, i))).toArray();
    double[] found = new double[n];
    double[] checked = new double[n];
    for (int j = 0; j < n; j++) {
      covariances.readLowerColumn(j, found);
      correlations.readLowerColumn(j, checked);
      for (int i = j; i < n; i++) {
        boolean right;
        if (deviations[i] == 0 || deviations[j] == 0) {
          right = found[i] == 0;
        } else if (i == j || problem.isFixed(i, j)) {
          right = found[i] == g.get(i, j);
        } else {
          right = Math.abs(found[i] / deviations[i] / deviations[j] - checked[i]) <= ROUNDING;
        }
        if (!right) {
          return fault(
              "the covariance of %s and %s is not the one that was solved for"
                  .formatted(problem.name(j), problem.name(i)));
        }
      }
    }
    // Correlations that are singular to within rounding, as on a face, promise no factor.
    boolean definite = minEigenvalue > n * ROUNDING && minEigenvalue > NcmChecker.FACE_SLACK;
    return definite && !factorises(covariances)
        ? fault("the matrix has no Cholesky factor")
        : Optional.empty();
  }

  private boolean factorises(SymmetricMatrix covariances) {
    int n = covariances.order();
    try (Kernels arena = kernels.nested()) {
      Matrix factor = arena.matrix(n, n);
      covariances.copyLowerTo(factor);
      IntStream.range(0, n).filter(i -> factor.get(i, i) == 0).forEach(i -> factor.set(i, i, 1));
      return arena.cholesky(factor);
    }
  }

  private static Optional<String> fault(String what) {
    return Optional.of(
        "The correlations were solved, but scaled back, %s. Use units that bring the variances nearer to 1."
            .formatted(what));
  }
}
