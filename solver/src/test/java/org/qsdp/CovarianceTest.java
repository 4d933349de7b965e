package org.qsdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

class CovarianceTest {
  private static final Solver SOLVER = Solver.withDefaults();

  @Property(tries = 40, seed = "1")
  void variancesOverTwelveDecadesAreKeptAndTheCorrelationsRepaired(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 25) int n) {
    Random random = new Random(seed);
    double[][] g = Correlations.uniform(n, 1.3, random);
    double[] sigma = random.doubles(n).map(u -> Math.pow(10, 6 * u - 3)).toArray();
    g[1][0] = 0.3;
    g[0][1] = 0.3;
    boolean[][] fixed = new boolean[n][n];
    fixed[0][1] = true;
    SymmetricMatrix covariances = SymmetricMatrix.of(n, (i, j) -> g[i][j] * sigma[i] * sigma[j]);

    Solution solution =
        SOLVER.solve(
            NcmProblem.of(covariances).withCovariance(true).withFixed(fixed).withUpper(0.8));
    double[][] expected = SOLVER.solve(NcmProblem.of(g).withFixed(fixed).withUpper(0.8)).matrix();

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.warnings()).isEmpty();
    double[][] x = solution.matrix();
    assertThat(Promises.passesCholesky(x)).isTrue();
    assertThat(x[0][1]).isEqualTo(covariances.get(0, 1));
    for (int i = 0; i < n; i++) {
      assertThat(x[i][i]).isEqualTo(covariances.get(i, i));
      assertThat(x[i][0] / sigma[i] / sigma[0]).isCloseTo(expected[i][0], within(1e-6));
    }
  }

  @Test
  void aValidCovarianceMatrixComesBackBitForBit() {
    double[][] g = {{0.04, 0.0071, -1.3}, {0.0071, 0.09, 0.7}, {-1.3, 0.7, 170}};
    assertThat(SOLVER.solve(NcmProblem.of(g).withCovariance(true)).matrix()).isDeepEqualTo(g);
    assertThat(SOLVER.solve(NcmProblem.of(g)).warnings())
        .singleElement()
        .asString()
        .contains("--covariance");
  }

  @Test
  void anImpliedCorrelationAboveOneComesDownToOne() {
    Solution solution =
        SOLVER.solve(NcmProblem.of(new double[][] {{4, 9}, {9, 9}}).withCovariance(true));
    assertThat(solution.matrix()[0][1]).isLessThan(6).isCloseTo(6, within(1e-7));
    assertThat(solution.repair().orElseThrow().distance()).isCloseTo(Math.sqrt(0.5), within(1e-8));
  }

  @Test
  void aZeroVarianceKeepsAZeroRowWhateverTheBounds() {
    NcmProblem problem =
        NcmProblem.of(new double[][] {{4, 0.1, 0}, {0.1, 0, Double.NaN}, {0, Double.NaN, 9}})
            .withLabels(List.of("a", "cash", "b"))
            .withCovariance(true);
    Solution solution = SOLVER.solve(problem.withLower(0.5));

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.matrix()[1]).containsOnly(0);
    assertThat(solution.matrix()[0]).containsExactly(4, 0, 3);
    assertThat(solution.warnings().get(0)).contains("zero variance", "cash");

    Solution held =
        SOLVER.solve(
            problem.withFixed(
                new boolean[][] {{false, true, false}, new boolean[3], new boolean[3]}));
    assertThat(held.status()).isEqualTo(Status.INVALID_INPUT);
    assertThat(held.message()).contains("a and cash");
  }

  /** Below 2e-308 doubles lose digits, and the margin is lost with them. */
  @Test
  void aResultThatDoesNotSurviveScalingBackIsNotOptimal() {
    double[][] g = {{1, 0.9, -0.6}, {0.9, 1, 0.7}, {-0.6, 0.7, 1}};
    for (double variance : new double[] {1e-300, 1e300, 1e-320}) {
      Solution solution =
          SOLVER.solve(
              NcmProblem.of(SymmetricMatrix.of(3, (i, j) -> variance * g[i][j]))
                  .withCovariance(true));
      boolean survives = variance >= Double.MIN_NORMAL;
      assertThat(solution.status()).isEqualTo(survives ? Status.OPTIMAL : Status.NUMERICAL_ERROR);
      assertThat(solution.message().contains("scaled back")).isEqualTo(!survives);
    }
  }
}
