package org.qsdp;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution;
import org.qsdp.problem.SymmetricMatrix;

class UnknownEntriesTest {
  private static final Solver SOLVER = Solver.withDefaults();
  private static final NcmProblem CHAIN =
      NcmProblem.of(new double[][] {{1, 0.9, NaN}, {0.9, 1, 0.8}, {NaN, 0.8, 1}});

  /** The determinant is largest where the inverse is zero at every unknown entry. */
  @Property(tries = 60, seed = "1")
  void theCompletionHasTheLargestDeterminant(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 30) int n,
      @ForAll @IntRange(min = 1, max = 10) int tenths) {
    Random random = new Random(seed);
    double[][] whole = Correlations.sample(n, n + 2, random);
    SymmetricMatrix g =
        SymmetricMatrix.of(n, (i, j) -> i != j && random.nextInt(10) < tenths ? NaN : whole[i][j]);
    Solution solution = SOLVER.solve(NcmProblem.of(g));

    Promises.assertOptimal(NcmProblem.of(g), solution);
    assertThat(solution.warnings()).isEmpty();
    assertThat(solution.repair().orElseThrow().distance()).isZero();
    DMatrixRMaj inverse = new DMatrixRMaj(solution.matrix());
    CommonOps_DDRM.invert(inverse);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        if (Double.isNaN(g.get(i, j))) {
          assertThat(inverse.get(i, j) / Math.sqrt(inverse.get(i, i) * inverse.get(j, j)))
              .isCloseTo(0, within(1e-8));
        }
      }
    }
  }

  @Test
  void aChainIsCompletedByProductsEvenWhenItIsNearlySingular() {
    double rho = 1 - 1e-6;
    double[][] x =
        SOLVER
            .solve(
                NcmProblem.of(
                    SymmetricMatrix.of(12, (i, j) -> i == j ? 1 : i == j + 1 ? rho : NaN)))
            .matrix();
    assertThat(x[11][0]).isCloseTo(Math.pow(rho, 11), within(1e-9));
    assertThat(SOLVER.solve(CHAIN).matrix()[0][2]).isCloseTo(0.72, within(1e-12));
  }

  @Test
  void aCompletionOutsideTheConstraintsGivesWay() {
    for (NcmProblem problem :
        new NcmProblem[] {CHAIN.withMinEigenvalue(0.09), CHAIN.withLower(0.75)}) {
      Solution solution = SOLVER.solve(problem);
      Promises.assertOptimal(problem, solution);
      assertThat(solution.repair().orElseThrow().distance()).isLessThan(1e-6);
      assertThat(solution.matrix()[0][2]).isGreaterThan(0.73);
    }
  }

  @Test
  void anUnknownDiagonalIsAUnitDiagonal() {
    double[][] g = Correlations.uniform(20, 1, new Random(2));
    NcmProblem blank = NcmProblem.of(SymmetricMatrix.of(20, (i, j) -> i == j ? NaN : g[i][j]));
    Solution solution = SOLVER.solve(blank);
    Solution expected = SOLVER.solve(NcmProblem.of(g));

    Promises.assertOptimal(blank, solution);
    assertThat(solution.warnings()).isEmpty();
    assertThat(solution.matrix()).isDeepEqualTo(expected.matrix());
    assertThat(solution.repair().orElseThrow().inputMinEigenvalue())
        .isCloseTo(expected.repair().orElseThrow().inputMinEigenvalue(), within(1e-9));
  }

  /** The fourth asset can always be fitted in, so the first three move as they would alone. */
  @Test
  void knownEntriesThatConflictMoveLeast() {
    NcmProblem three =
        NcmProblem.of(new double[][] {{1, 0.9, -0.6}, {0.9, 1, 0.7}, {-0.6, 0.7, 1}});
    NcmProblem four =
        NcmProblem.of(
            SymmetricMatrix.of(4, (i, j) -> i < 3 ? three.matrix().get(i, j) : j == 0 ? 0.5 : NaN));
    Solution solution = SOLVER.solve(four);

    Promises.assertOptimal(four, solution);
    assertThat(solution.repair().orElseThrow().distance())
        .isCloseTo(SOLVER.solve(three).repair().orElseThrow().distance(), within(1e-7));
  }
}
