package org.qsdp.solve.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qsdp.solve.structured.Oracles.distance;
import static org.qsdp.solve.structured.Oracles.isDefiniteAsPrinted;
import static org.qsdp.solve.structured.Oracles.solve;
import static org.qsdp.solve.structured.Oracles.upperTriangle;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.Correlations;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/** Rounded results, judged by their printed digits in exact arithmetic. */
class RoundingTest {
  @Test
  void everyConvexMixtureIsValidAsPrintedAndLittleFurtherAway() {
    int spoiltByPlainRounding = 0;
    for (int seed = 0; seed < Integer.getInteger("qsdp.cases", 120); seed++) {
      NcmProblem problem = Correlations.mixture(seed, 10);
      int decimals = 2 + seed % 6;
      Solution exact = solve(problem);
      Solution rounded = solve(problem.withDecimals(decimals));
      assertThat(rounded.status()).as("seed %s: %s", seed, rounded).isEqualTo(exact.status());
      if (exact.status() == Status.OPTIMAL) {
        assertValidAsPrinted(problem.withDecimals(decimals), rounded);
        assertThat(rounded.certificate()).isEqualTo(exact.certificate());
        assertThat(distance(rounded))
            .isCloseTo(Oracles.distance(problem, rounded.matrix()), within(1e-9));
        double[][] plain = Correlations.rounded(exact.matrix(), decimals);
        spoiltByPlainRounding += isDefiniteAsPrinted(plain, problem.minEigenvalue()) ? 0 : 1;
      }
    }
    assertThat(spoiltByPlainRounding).isGreaterThan(30);
  }

  @Test
  void roundingDoesNotStopExactlyOnTheFloor() {
    // The eigenvalues of a pair are 1 ± r, so 0.99 would leave the floor to rounding errors.
    NcmProblem pair = NcmProblem.of(new double[][] {{1, 1}, {1, 1}}).withMinEigenvalue(0.01);

    assertThat(solve(pair.withDecimals(2)).matrix()[0][1]).isEqualTo(0.98);
  }

  @Test
  void theFloorRisesFarLessThanTheWorstCase() {
    int n = 150;
    NcmProblem problem = NcmProblem.of(Correlations.uniform(n, 1, new Random(1)));
    Solution rounded = solve(problem.withDecimals(4));

    assertThat(Oracles.isDefinite(rounded.matrix(), 0)).isTrue();
    double worstCase = n / 2.0 * 1e-4;
    assertThat(distance(rounded))
        .isGreaterThan(distance(solve(problem)))
        .isLessThan(distance(solve(problem.withMinEigenvalue(worstCase / 10))));
    assertThat(rounded.repair().orElseThrow().minEigenvalue()).isLessThan(1e-4);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5, 9, 12, 15})
  void anyNumberOfDecimalsWorks(int decimals) {
    NcmProblem problem = NcmProblem.of(upperTriangle(0.9, 0.75, 0.25)).withDecimals(decimals);
    assertValidAsPrinted(problem, solve(problem));
  }

  @Test
  void aValidMatrixIsOnlyRounded() {
    double[][] g = Correlations.sample(12, 100, new Random(2));
    double[][] expected = Correlations.rounded(g, 3);
    Solution solution = solve(NcmProblem.of(g).withDecimals(3));
    for (int i = 0; i < g.length; i++) {
      assertThat(solution.matrix()[i]).containsExactly(expected[i], within(0.0));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 1, 1e7})
  void covariancesAreRoundedAndTheirCorrelationsMeetTheFloorAndBounds(double size) {
    Random random = new Random(3);
    double[][] g = Correlations.uniform(9, 1, random);
    double[] s = random.doubles(9, size, 5 * size).toArray();
    NcmProblem problem =
        NcmProblem.of(SymmetricMatrix.of(9, (i, j) -> g[i][j] * s[i] * s[j]))
            .withCovariance(true)
            .withLower(-0.3)
            .withMinEigenvalue(0.01);
    Solution solution = solve(problem.withDecimals(4));

    assertValidAsPrinted(problem.withDecimals(4), solution);
    assertThat(solution.matrix()[0][0]).isCloseTo(problem.matrix().get(0, 0), within(0.5e-4));
    assertThat(distance(solution))
        .isCloseTo(distance(solve(problem)), within(1e-3 / size / size + 1e-7));
  }

  @Test
  void aVarianceOfZeroStaysAndOneThatRoundsToZeroIsRefused() {
    double[][] g = {{4, 5, 0}, {5, 1e-3, 0}, {0, 0, 0}};
    NcmProblem problem = NcmProblem.of(g).withCovariance(true).withLower(0.1);
    assertThat(solve(problem.withDecimals(3)).matrix())
        .isDeepEqualTo(new double[][] {{4, 0.063, 0}, {0.063, 1e-3, 0}, {0, 0, 0}});

    Solution refused = solve(problem.withDecimals(2));
    assertThat(refused.status()).isEqualTo(Status.INVALID_INPUT);
    assertThat(refused.message()).contains("variance of 2", "0 at 2 decimals");
  }

  /**
   * The block was itself repaired, so its own rounding is indefinite and it has to move a little.
   */
  @Test
  void fixedEntriesThatDoNotFitMoveByAFewStepsWithAWarning() {
    Random random = new Random(4);
    double[][] block =
        solve(NcmProblem.of(Correlations.uniform(10, 1, random)).withMinEigenvalue(1e-6)).matrix();
    assertThat(isDefiniteAsPrinted(Correlations.rounded(block, 4), 0)).isFalse();
    boolean[][] fixed = new boolean[12][12];
    IntStream.range(0, 100).forEach(at -> fixed[at / 10][at % 10] = true);
    NcmProblem problem =
        NcmProblem.of(SymmetricMatrix.of(12, (i, j) -> i == j ? 1 : i < 10 ? block[i][j] : 0))
            .withFixed(fixed)
            .withDecimals(4);
    Solution solution = solve(problem);

    assertValidAsPrinted(problem, solution);
    assertThat(solution.warnings()).singleElement().asString().contains("45 of them");
    for (int i = 0; i < 10; i++) {
      assertThat(Arrays.copyOf(solution.matrix()[i], 10)).containsExactly(block[i], within(3e-4));
    }
  }

  @Test
  void aPeggedPairStaysPeggedAndTheRestIsDefinite() {
    double[][] g = Correlations.uniform(12, 1, new Random(5));
    g[0][1] = 1;
    g[1][0] = 1;
    boolean[][] fixed = new boolean[12][12];
    fixed[0][1] = true;
    NcmProblem problem = NcmProblem.of(g).withFixed(fixed);
    Solution solution = solve(problem.withDecimals(4));

    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
    double[][] x = solution.matrix();
    assertThat(x[0]).isEqualTo(x[1]);
    assertThat(isDefiniteAsPrinted(SymmetricMatrix.of(11, (i, j) -> x[i + 1][j + 1]).toArray(), 0))
        .isTrue();
    assertThat(distance(solution)).isCloseTo(distance(solve(problem)), within(2e-3));
  }

  /** The second variable is the first reversed, and only it has an entry fixed to the third. */
  @ParameterizedTest
  @ValueSource(ints = {2, 6, 10})
  void peggedRowsShareTheirSignsAndTheirFixedEntries(int decimals) {
    double[][] g = Correlations.uniform(8, 1, new Random(7));
    boolean[][] fixed = new boolean[8][8];
    fixed[0][1] = true;
    fixed[1][2] = true;
    SymmetricMatrix input =
        SymmetricMatrix.of(8, (i, j) -> fixed[j][i] ? (j == 0 ? -1 : 0.37) : g[i][j]);
    Solution solution = solve(NcmProblem.of(input).withFixed(fixed).withDecimals(decimals));

    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
    double[][] x = solution.matrix();
    assertThat(x[1][2]).isEqualTo(0.37);
    assertThat(x[0]).containsExactly(Arrays.stream(x[1]).map(v -> -v).toArray(), within(0.0));
    assertThat(isDefiniteAsPrinted(SymmetricMatrix.of(7, (i, j) -> x[i + 1][j + 1]).toArray(), 0))
        .isTrue();
  }

  @Test
  void aFactorModelWithGapsIsRoundedToo() {
    double[][] g = Correlations.uniform(14, 1.5, new Random(6));
    NcmProblem problem =
        NcmProblem.of(SymmetricMatrix.of(14, (i, j) -> i == j + 5 ? Double.NaN : g[i][j]))
            .withFactors(4);
    assertThat(isDefiniteAsPrinted(Correlations.rounded(solve(problem).matrix(), 2), 0)).isFalse();
    assertValidAsPrinted(problem.withDecimals(2), solve(problem.withDecimals(2)));
  }

  @Test
  void shrinkingAndFactorsDescribeTheMatrixThatWasRounded() {
    double[][] g = Correlations.uniform(14, 1.5, new Random(6));
    NcmProblem shrink = NcmProblem.of(g).withShrink(true).withMinEigenvalue(0.05).withDecimals(2);
    NcmProblem factors = NcmProblem.of(g).withFactors(3).withDecimals(2);
    Solution shrunk = solve(shrink);
    Solution fitted = solve(factors);

    assertValidAsPrinted(shrink, shrunk);
    assertValidAsPrinted(factors, fitted);
    double kept = 1 - shrunk.shrinkage().orElseThrow();
    double[][] mixture = SymmetricMatrix.of(14, (i, j) -> i == j ? 1 : kept * g[i][j]).toArray();
    double[][] model = Oracles.model(fitted.loadings().orElseThrow());
    for (int i = 0; i < g.length; i++) {
      assertThat(shrunk.matrix()[i]).containsExactly(mixture[i], within(0.005));
      assertThat(fitted.matrix()[i]).containsExactly(model[i], within(0.005));
    }
  }

  @Test
  void boundsThatHoldNoNumberAreInfeasible() {
    Solution solution =
        solve(NcmProblem.of(upperTriangle(0.5)).withLower(0.41).withUpper(0.49).withDecimals(1));
    assertThat(solution.status()).isEqualTo(Status.PRIMAL_INFEASIBLE);
    assertThat(solution.message())
        .isEqualTo("No number of 1 decimal lies within the bounds of (1, 2).");
  }

  /** Three equal correlations are valid from −0.5 up, and the bound leaves only −0.5 and less. */
  @Test
  void whereNoMatrixIsFoundTheResultSaysSo() {
    Solution solution =
        solve(
            NcmProblem.of(upperTriangle(-0.6, -0.6, -0.6))
                .withUpper(-0.41)
                .withMinEigenvalue(0.1)
                .withDecimals(1));
    assertThat(solution.status()).isEqualTo(Status.NUMERICAL_ERROR);
    assertThat(solution.message()).contains("no valid matrix of 1 decimal");
    assertThat(solution.x()).isEmpty();
  }

  private static void assertValidAsPrinted(NcmProblem problem, Solution solution) {
    assertThat(solution.status().isSuccess()).as("%s", solution).isTrue();
    int decimals = problem.decimals().orElseThrow();
    double[][] x = solution.matrix();
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        assertThat(decimalsOf(x[i][j])).isLessThanOrEqualTo(decimals);
        assertThat(x[i][j] / Math.sqrt(x[i][i] * x[j][j]))
            .isBetween(problem.lower(i, j), problem.upper(i, j));
        if (problem.isFixed(i, j) && decimalsOf(problem.matrix().get(i, j)) <= decimals) {
          assertThat(x[i][j]).isCloseTo(problem.matrix().get(i, j), within(0.0));
        }
      }
    }
    // An eigenvalue may lie on the floor itself, but not on a floor of 0.
    assertThat(isDefiniteAsPrinted(x, Math.max(problem.minEigenvalue() - 1e-14, 0))).isTrue();
    solution
        .distanceBound()
        .ifPresent(bound -> assertThat(bound).isBetween(0.0, distance(solution)));
  }

  private static int decimalsOf(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().scale();
  }
}
