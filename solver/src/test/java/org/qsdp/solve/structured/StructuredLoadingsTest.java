package org.qsdp.solve.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qsdp.solve.structured.Oracles.distance;
import static org.qsdp.solve.structured.Oracles.dot;
import static org.qsdp.solve.structured.Oracles.solve;

import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qsdp.Correlations;
import org.qsdp.Solver;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Method;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/** Rank limits and factor models, against closed forms and a second method. */
class StructuredLoadingsTest {
  private static final double[][] CONFLICT = Oracles.upperTriangle(0.9, -0.6, 0.7);

  @Test
  void noBoundIsAboveTheBestOfManyStartsAndNoStartBeatsAnOptimum() {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    for (int seed = 0; seed < Integer.getInteger("qsdp.cases", 150); seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      NcmProblem problem = randomProblem(random);
      Solution solution = solve(problem);
      double best = Oracles.bestOfStarts(problem, 6, random);

      assertThat(solution.status().isSuccess()).as("seed %s: %s", seed, solution).isTrue();
      assertPromises(problem, solution);
      assertThat(solution.distanceBound().orElseThrow())
          .as("seed %s", seed)
          .isLessThanOrEqualTo(best * (1 + 1e-12) + 1e-12);
      if (solution.status() == Status.OPTIMAL) {
        assertThat(distance(solution)).as("seed %s", seed).isLessThan(best + 1e-5 * (1 + best));
      }
      seen.add(solution.status());
    }
    assertThat(seen).containsExactly(Status.OPTIMAL, Status.STATIONARY);
  }

  @ParameterizedTest
  @CsvSource({"12, 1, 0", "30, 4, 0", "30, 3, 0.3", "200, 2, 0", "120, 2, 0.2"})
  void anExactFactorModelIsRecovered(int n, int k, double unknown) {
    Random random = new Random(n + k);
    double[][] f = Oracles.randomLoadings(n, k, 0.3, 0.95, random);
    double[][] model = Oracles.model(f);
    NcmProblem problem =
        NcmProblem.of(
                SymmetricMatrix.of(
                    n,
                    (i, j) -> i != j && random.nextDouble() < unknown ? Double.NaN : model[i][j]))
            .withFactors(k);
    Solution solution = solve(problem);

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertPromises(problem, solution);
    double[][] found = solution.loadings().orElseThrow();
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        assertThat(dot(found[i], found[j])).isCloseTo(dot(f[i], f[j]), within(1e-6));
      }
    }
  }

  @Test
  void moreFactorsThanAModelHasStillFitItExactly() {
    double[][] g = Oracles.model(Oracles.randomLoadings(60, 2, 0.3, 0.9, new Random(1)));
    Solution solution = solve(NcmProblem.of(g).withFactors(5));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(distance(solution)).isLessThan(2e-6);
  }

  /**
   * Every ψᵢ is 0 and nothing presses it there, so the objective is flat to fourth order in √ψᵢ.
   */
  @ParameterizedTest
  @CsvSource({"3, 1, 2", "6, 1, 4", "14, 3, 4"})
  void groupsOfIdenticalVariablesAreFittedExactly(int n, int groups, int k) {
    SymmetricMatrix g = SymmetricMatrix.of(n, (i, j) -> (i - j) % groups == 0 ? 1 : 0.2);
    Solution solution = solve(NcmProblem.of(g).withFactors(k));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(distance(solution)).isLessThan(1e-6);
  }

  /** Large enough for Hessian products in single precision, which an exact fit must not use. */
  @Test
  void aRankAboveThatOfALargeMatrixFitsItExactly() {
    Solution solution = solve(NcmProblem.of(Correlations.offDiagonal(204, () -> 1)).withRank(5));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(distance(solution)).isLessThan(1e-6);
  }

  /** The nearest matrices are the tight frames, for which ‖X‖² = n² / k. All eigenvalues tie. */
  @ParameterizedTest
  @CsvSource({"7, 1", "20, 2", "9, 5", "150, 3"})
  void theIdentityIsAtItsClosedForm(int n, int k) {
    Solution solution = solve(NcmProblem.of(Correlations.offDiagonal(n, () -> 0)).withRank(k));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(distance(solution)).isCloseTo(Math.sqrt((double) n * n / k - n), within(1e-6));
  }

  @Test
  void aRankThatDoesNotBindGivesTheNearestMatrixWithAProofAtAnyWeights() {
    Random random = new Random(2);
    NcmProblem plain = NcmProblem.of(Correlations.uniform(10, 1, random));
    double[][] weights = Correlations.offDiagonal(10, () -> 1 + 3 * random.nextDouble());
    for (NcmProblem problem : List.of(plain, plain.withEntryWeights(weights))) {
      Solution solution = solve(problem.withRank(25));
      assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
      assertThat(solution.loadings().orElseThrow()).hasDimensions(10, 10);
      assertThat(distance(solution)).isCloseTo(distance(solve(problem)), within(1e-6));
    }
  }

  /** With that entry fixed, the nearest matrix has rank 2 and the distance 0.853321. */
  @ParameterizedTest
  @CsvSource({"1e3", "1e5", "1e7"})
  void aHeavyEntryHidesNoErrorInTheOthers(double weight) {
    Solution solution =
        solve(
            NcmProblem.of(CONFLICT)
                .withEntryWeights(Oracles.upperTriangle(weight, 1, 1))
                .withRank(2));
    assertThat(solution.status().isSuccess()).as("%s", solution).isTrue();
    assertThat(distance(solution)).isCloseTo(0.853321, within(1e-5));
    assertThat(solution.distanceBound().orElseThrow()).isLessThan(0.853322);
  }

  @Test
  void resultsAreTheSameOnEveryRunAndAgreeOnBothBackends() {
    Random random = new Random(3);
    NcmProblem problem =
        NcmProblem.of(Correlations.sample(25, 10, random))
            .withEntryWeights(Correlations.offDiagonal(25, () -> 1 + random.nextDouble()))
            .withRank(3);
    Solution first = solve(problem);
    assertThat(solve(problem).loadings().orElseThrow())
        .isDeepEqualTo(first.loadings().orElseThrow());
    assertThat(distance(Solver.with(Settings.defaults().withBackend(Backend.EJML)).solve(problem)))
        .isCloseTo(distance(first), within(1e-9));
  }

  @Test
  void aCovarianceKeepsItsVariancesAndAConstantDoesNotDisturbTheFit() {
    double[][] g = Correlations.sample(8, 30, new Random(4));
    double[][] covariances =
        SymmetricMatrix.of(9, (i, j) -> i == 8 ? 0 : g[i][j] * (i + 1) * (j + 1)).toArray();
    Solution scaled = solve(NcmProblem.of(covariances).withCovariance(true).withRank(4));
    Solution plain = solve(NcmProblem.of(g).withRank(4));

    assertThat(scaled.status()).isEqualTo(plain.status());
    assertThat(distance(scaled)).isCloseTo(distance(plain), within(1e-7));
    assertThat(scaled.matrix()[2][2]).isEqualTo(9);
    assertThat(scaled.matrix()[2][4]).isCloseTo(15 * plain.matrix()[2][4], within(1e-5));
    assertThat(scaled.matrix()[8]).containsOnly(0);
  }

  @Test
  void aVariableWithNoKnownCorrelationLoadsOnNoFactor() {
    double[][] g = Correlations.sample(6, 30, new Random(5));
    Solution solution =
        solve(
            NcmProblem.of(
                    SymmetricMatrix.of(7, (i, j) -> i == j ? 1 : i == 6 ? Double.NaN : g[i][j]))
                .withFactors(1));
    assertThat(solution.loadings().orElseThrow()[6][0]).isCloseTo(0, within(0.0));
    assertThat(solution.warnings()).anyMatch(warning -> warning.contains("loadings of 7"));
    assertThat(distance(solution))
        .isCloseTo(distance(solve(NcmProblem.of(g).withFactors(1))), within(1e-8));
  }

  @Test
  void oneVariableIsItsOwnAnswer() {
    NcmProblem one = NcmProblem.of(new double[][] {{1}});
    for (NcmProblem problem : List.of(one.withRank(1), one.withFactors(3), one.withShrink(true))) {
      Solution solution = solve(problem);
      assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
      assertThat(solution.matrix()).isDeepEqualTo(new double[][] {{1}});
    }
  }

  @Test
  void aLimitLeavesAValidMatrixAndATrueBound() {
    NcmProblem problem = NcmProblem.of(Correlations.uniform(30, 1, new Random(6))).withRank(5);
    Map.of(
            Status.ITERATION_LIMIT, Settings.defaults().withMaxIterations(2),
            Status.TIME_LIMIT, Settings.defaults().withTimeLimit(Duration.ofNanos(1)))
        .forEach(
            (status, settings) -> {
              Solution solution = Solver.with(settings).solve(problem);
              assertThat(solution.status()).isEqualTo(status);
              assertThat(solution.effort().iterations()).isLessThanOrEqualTo(2);
              assertPromises(problem, solution);
              assertThat(solution.distanceBound().orElseThrow())
                  .isLessThan(distance(solve(problem)));
            });
  }

  @Test
  void anUnsupportedMixtureIsRefusedWithItsReason() {
    NcmProblem plain = NcmProblem.of(CONFLICT);
    NcmProblem gap = NcmProblem.of(Oracles.upperTriangle(0.9, Double.NaN, 0.7));
    boolean[][] fixed = {{false, true, false}, new boolean[3], new boolean[3]};
    Map.of(
            "rank and factors", plain.withRank(2).withFactors(1),
            "factors and shrink", plain.withShrink(true).withFactors(1),
            "rank cannot be combined with fixed", plain.withRank(2).withFixed(fixed),
            "factors cannot be combined with bounds", plain.withLower(0).withFactors(1),
            "rank cannot be combined with min_eigenvalue", plain.withRank(2).withMinEigenvalue(0.1),
            "rank cannot be combined with decimals", plain.withRank(2).withDecimals(4),
            "shrink cannot be combined with unknown", gap.withShrink(true),
            "shrink cannot be combined with bounds", plain.withShrink(true).withUpper(0.5))
        .forEach(
            (reason, problem) -> {
              Solution solution = solve(problem);
              assertThat(solution.status()).isEqualTo(Status.INVALID_INPUT);
              assertThat(solution.message()).startsWith(reason);
            });
    Solver general = Solver.with(Settings.defaults().withMethod(Method.PREDICTOR_CORRECTOR));
    assertThat(general.solve(plain.withRank(2)).message()).contains("predictor-corrector");
  }

  private static NcmProblem randomProblem(Random random) {
    int n = 2 + random.nextInt(11);
    double[][] g =
        random.nextBoolean()
            ? Correlations.uniform(n, 1.2, random)
            : Correlations.sample(n, 2 + random.nextInt(3 * n), random);
    double unknown = random.nextInt(4) == 0 ? 0.2 : 0;
    NcmProblem problem =
        NcmProblem.of(
            SymmetricMatrix.of(
                n, (i, j) -> i != j && random.nextDouble() < unknown ? Double.NaN : g[i][j]));
    if (random.nextInt(3) == 0) {
      problem = problem.withAssetWeights(random.doubles(n).map(u -> Math.pow(30, u)).toArray());
    }
    if (random.nextInt(3) == 0) {
      double spread = random.nextBoolean() ? 1.1 : 5;
      problem =
          problem.withEntryWeights(
              Correlations.offDiagonal(n, () -> Math.pow(spread, random.nextDouble())));
    }
    int k = 1 + random.nextInt(4);
    return random.nextBoolean()
        ? problem.withRank(k)
        : problem.withFactors(k).withMinEigenvalue(random.nextInt(3) == 0 ? 0.2 : 0);
  }

  /** The form of the loadings, and the figures that follow from them. */
  private static void assertPromises(NcmProblem problem, Solution solution) {
    double[][] f = solution.loadings().orElseThrow();
    double[][] x = solution.matrix();
    double[][] model = Oracles.model(f);
    for (int i = 0; i < x.length; i++) {
      assertThat(x[i]).containsExactly(model[i], within(1e-14));
      if (problem.rank().isPresent()) {
        assertThat(dot(f[i], f[i])).isCloseTo(1, within(1e-14));
      } else {
        assertThat(1 - dot(f[i], f[i])).isGreaterThanOrEqualTo(problem.minEigenvalue());
      }
    }
    double[] previous = null;
    for (int c = 0; c < f[0].length; c++) {
      int index = c;
      double[] column = Arrays.stream(f).mapToDouble(row -> row[index]).toArray();
      double largest = Arrays.stream(column).max().orElseThrow();
      assertThat(largest + 1e-14).isGreaterThan(-Arrays.stream(column).min().orElseThrow());
      if (previous != null) {
        assertThat(dot(column, previous)).isCloseTo(0, within(1e-10));
        assertThat(dot(column, column)).isLessThan(dot(previous, previous) + 1e-10);
      }
      previous = column;
    }
    assertThat(distance(solution)).isCloseTo(Oracles.distance(problem, x), within(1e-10));
    double least = solution.repair().orElseThrow().minEigenvalue();
    assertThat(Oracles.isDefinite(x, least - 1e-10)).isTrue();
    assertThat(Oracles.isDefinite(x, least + 1e-10)).isFalse();
    assertThat(solution.y()).isEmpty();
  }
}
