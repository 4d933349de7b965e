package org.qsdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.qsdp.problem.Certificate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;

/** What an NCM result promises, recomputed from its arrays with EJML's own routines. */
final class Promises {
  private Promises() {}

  /** X is usable, and with Y and Z it meets the optimality conditions. */
  static void assertOptimal(NcmProblem problem, Solution solution) {
    assertThat(solution.status()).as(solution.toString()).isEqualTo(Status.OPTIMAL);
    assertUsable(problem, solution.matrix());
    assertStationary(problem, solution);
    assertMeetsItsBound(problem, solution);
    double smallest = eigenvalues(solution.matrix())[0];
    assertThat(solution.repair().orElseThrow().minEigenvalue())
        .isCloseTo(smallest, within(1e-12 + 1e-3 * smallest));
  }

  /**
   * The distance over the entries that can move is within 100 tolerances of its bound. Where the
   * margin of 1e-10 alone costs about as much, that cost comes on top.
   */
  static void assertMeetsItsBound(NcmProblem problem, Solution solution) {
    double[][] x = solution.matrix();
    double[][] z = solution.z().orElseThrow().toArray();
    double moving = 0;
    double least = Double.POSITIVE_INFINITY;
    double trace = 0;
    double rounding = 0;
    for (int i = 0; i < x.length; i++) {
      trace += z[i][i];
      rounding = Math.max(rounding, 1e-15 * x.length * x.length * z[i][i]);
      for (int j = 0; j < i; j++) {
        double g = problem.matrix().get(i, j);
        double root =
            Math.sqrt(problem.assetWeight(i) * problem.assetWeight(j)) * problem.entryWeight(i, j);
        if (root > 0 && !Double.isNaN(g) && !problem.isFixed(i, j)) {
          moving += 2 * Math.pow(root * (x[i][j] - g), 2);
          least = Math.min(least, root);
        }
      }
    }
    Certificate certificate = solution.certificate().orElseThrow();
    double p = certificate.primalObjective();
    double gap = Math.max(0, p - certificate.dualObjective() - 1e-15 * p);
    double allowed = 1e-6 * (Math.sqrt(moving) + least);
    double excess = Math.sqrt(moving) - Math.sqrt(Math.max(0, moving - 2 * gap));
    if (excess > allowed) {
      double bound = Math.sqrt(Math.max(0, moving - 2 * gap));
      double raised = Math.sqrt(Math.max(0, moving - 2 * gap + 2 * (1e-10 * trace + rounding)));
      assertThat(raised - bound).as("the margin's cost").isGreaterThan(0.9 * allowed);
      excess = Math.sqrt(moving) - raised;
    }
    assertThat(excess).as("the distance above its bound").isLessThanOrEqualTo(allowed);
    assertThat(solution.distanceBound().orElseThrow())
        .isEqualTo(Math.sqrt(2 * Math.max(0, certificate.dualObjective())));
  }

  /** The same as {@link #assertOptimal} where the constraints leave only singular matrices. */
  static void assertOptimalAndSingular(NcmProblem problem, Solution solution) {
    assertThat(solution.status()).as(solution.toString()).isEqualTo(Status.OPTIMAL);
    assertConstraintsHold(problem, solution.matrix());
    assertThat(eigenvalues(solution.matrix())[0]).isCloseTo(problem.minEigenvalue(), within(2e-12));
    assertMeetsItsBound(problem, solution);
    assertThat(solution.message())
        .contains(problem.minEigenvalue() > 0 ? "at the floor" : "no Cholesky factor");
  }

  static void assertUsable(NcmProblem problem, double[][] x) {
    assertConstraintsHold(problem, x);
    assertThat(passesCholesky(x)).isTrue();
    assertThat(eigenvalues(x)[0]).isGreaterThanOrEqualTo(problem.minEigenvalue());
  }

  private static void assertConstraintsHold(NcmProblem problem, double[][] x) {
    for (int i = 0; i < x.length; i++) {
      assertThat(x[i][i]).isEqualTo(1);
      for (int j = 0; j < i; j++) {
        boolean holds =
            problem.isFixed(i, j)
                ? x[i][j] == problem.matrix().get(i, j)
                : problem.lower(i, j) <= x[i][j] && x[i][j] <= problem.upper(i, j);
        assertThat(holds && x[i][j] == x[j][i]).as("entry (%s, %s)", i, j).isTrue();
      }
    }
  }

  /** −Y is semidefinite, yet the constraints demand a positive Y•(X − τI). */
  static void assertInfeasible(NcmProblem problem, Solution solution) {
    assertThat(solution.status()).as(solution.toString()).isEqualTo(Status.PRIMAL_INFEASIBLE);
    assertThat(solution.x()).isEmpty();
    double[][] y = solution.y().orElseThrow().toArray();
    double demanded = 0;
    for (int i = 0; i < y.length; i++) {
      for (int j = 0; j < y.length; j++) {
        demanded +=
            y[i][j] == 0
                ? 0
                : y[i][j] * (i == j ? 1 - problem.minEigenvalue() : held(problem, i, j, y[i][j]));
      }
    }
    assertThat(demanded).isGreaterThan(y.length * Math.max(eigenvalues(y)[y.length - 1], 0));
  }

  static boolean passesCholesky(double[][] matrix) {
    return DecompositionFactory_DDRM.chol(matrix.length, true).decompose(new DMatrixRMaj(matrix));
  }

  static double[] eigenvalues(double[][] matrix) {
    // The shift keeps EJML's iteration off a large cluster at zero, where it can fail.
    DMatrixRMaj shifted = new DMatrixRMaj(matrix);
    double shift = CommonOps_DDRM.elementMaxAbs(shifted) / 3;
    CommonOps_DDRM.addEquals(shifted, shift, CommonOps_DDRM.identity(matrix.length));
    var decomposition = DecompositionFactory_DDRM.eig(matrix.length, false, true);
    assertThat(decomposition.decompose(shifted)).isTrue();
    double[] values = new double[matrix.length];
    Arrays.setAll(values, k -> decomposition.getEigenvalue(k).real - shift);
    Arrays.sort(values);
    return values;
  }

  private static void assertStationary(NcmProblem problem, Solution solution) {
    double[][] x = solution.matrix();
    double[][] y = solution.y().orElseThrow().toArray();
    double[][] z = solution.z().orElseThrow().toArray();
    double mean = 0;
    double squaredDistance = 0;
    double error = 0;
    double data = 0;
    double gap = 0;
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        boolean known = !Double.isNaN(problem.matrix().get(i, j));
        double g = known ? problem.matrix().get(i, j) : 0;
        double s =
            known
                ? problem.assetWeight(i)
                    * problem.assetWeight(j)
                    * Math.pow(problem.entryWeight(i, j), 2)
                : 0;
        mean += s / x.length / x.length;
        squaredDistance += s * Math.pow(x[i][j] - g, 2);
        error += Math.pow(s * (x[i][j] - g) - y[i][j] - z[i][j], 2);
        data += Math.pow(s * g, 2);
        gap += (x[i][j] - (i == j ? problem.minEigenvalue() : 0)) * z[i][j];
        gap += i == j || y[i][j] == 0 ? 0 : y[i][j] * (x[i][j] - held(problem, i, j, y[i][j]));
      }
    }
    assertThat(Math.sqrt(error)).isLessThanOrEqualTo(1e-8 * (mean + Math.sqrt(data)));
    assertThat(Math.abs(gap)).isLessThanOrEqualTo(1e-8 * (mean + squaredDistance));
    assertThat(eigenvalues(z)[0]).isGreaterThanOrEqualTo(-1e-8 * mean);
    double distance = Math.sqrt(squaredDistance);
    assertThat(solution.repair().orElseThrow().distance())
        .isCloseTo(distance, within(1e-12 * distance));
  }

  private static double held(NcmProblem problem, int i, int j, double price) {
    return problem.isFixed(i, j)
        ? problem.matrix().get(i, j)
        : price > 0 ? problem.lower(i, j) : problem.upper(i, j);
  }
}
