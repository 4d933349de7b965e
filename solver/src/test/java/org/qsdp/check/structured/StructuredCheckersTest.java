package org.qsdp.check.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qsdp.solve.structured.Oracles.upperTriangle;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.qsdp.Solver;
import org.qsdp.linalg.Arenas;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution;
import org.qsdp.problem.SymmetricMatrix;
import org.qsdp.solve.structured.Oracles;

/** Answers that are wrong on purpose, which the checkers must not pass. */
class StructuredCheckersTest {
  private final Kernels kernels = Arenas.ejml();

  /** The bounds claim to hold at any loadings, and are tightest near the minimum. */
  @Test
  void aBoundFromDisturbedLoadingsStaysBelowTheMinimum() {
    int useful = 0;
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      double[][] model = Oracles.model(Oracles.randomLoadings(30, 2, 0.7, 1.1, random));
      NcmProblem plain =
          NcmProblem.of(
                  SymmetricMatrix.of(
                      30, (i, j) -> i == j ? 1 : model[i][j] + 0.05 * random.nextGaussian()))
              .withAssetWeights(random.doubles(30, 1, 2).toArray());
      NcmProblem problem = seed % 2 == 0 ? plain.withRank(2) : plain.withFactors(2);
      Solution solution = Solver.withDefaults().solve(problem);
      double[][] f = solution.loadings().orElseThrow();
      double size = Math.pow(0.1, 1 + seed % 5);
      for (double[] row : f) {
        double angle = Math.atan2(row[1], row[0]) + size * random.nextGaussian();
        double length = Math.hypot(row[0], row[1]);
        row[0] = length * Math.cos(angle);
        row[1] = length * Math.sin(angle);
      }
      LoadingsChecker.Verdict verdict = check(problem, f);

      double least = solution.repair().orElseThrow().distance();
      assertThat(verdict.stationary()).isFalse();
      assertThat(verdict.distanceBound()).as("seed %s", seed).isLessThanOrEqualTo(least);
      useful += verdict.distanceBound() > 0.999 * least ? 1 : 0;
    }
    assertThat(useful).isGreaterThan(10);
  }

  @Test
  void aSaddleIsNotGlobalAndRowsOfTheWrongLengthProveNothing() {
    NcmProblem problem = NcmProblem.of(upperTriangle(0.5, 0.5, 0.5));
    double[][] aligned = {{1, 0}, {1, 0}, {1, 0}};
    assertThat(check(problem.withRank(2), aligned).global()).isFalse();
    // On the spheres these rows are stationary, but a factor model gains by shortening them.
    assertThat(check(problem.withFactors(2), aligned).stationary()).isFalse();

    double[][] exact = {{Math.sqrt(0.5)}, {Math.sqrt(0.5)}, {Math.sqrt(0.5)}};
    assertThat(check(problem.withFactors(1), exact).global()).isTrue();
    assertThat(check(problem.withRank(1), exact).stationary()).isFalse();
    assertThat(check(problem.withFactors(1).withMinEigenvalue(0.6), exact).stationary()).isFalse();
  }

  @Test
  void signsThatOneFlipImprovesAreNotStationary() {
    NcmProblem problem = NcmProblem.of(upperTriangle(0.5, 0.5, 0.5)).withRank(1);
    assertThat(check(problem, new double[][] {{1}, {1}, {-1}}).stationary()).isFalse();
    assertThat(check(problem, new double[][] {{1}, {1}, {1}}).stationary()).isTrue();
  }

  @Test
  void tooLittleShrinkingIsInvalidAndTooMuchIsNotLeast() {
    NcmProblem problem = NcmProblem.of(upperTriangle(1.25)).withShrink(true);
    ShrinkingChecker checker = new ShrinkingChecker(problem, kernels, 1e-8, 1e-10);

    assertThat(checker.check(0.2 - 1e-9, 0)).isEmpty();
    assertThat(checker.check(0.2 + 1e-10, 0).orElseThrow().least()).isTrue();
    ShrinkingChecker.Verdict tooMuch = checker.check(0.2 + 1e-6, 0).orElseThrow();
    assertThat(tooMuch.least()).isFalse();
    assertThat(tooMuch.certificate().dualObjective()).isCloseTo(0.2, within(1e-12));
    assertThat(checker.provesInfeasible(List.of(new double[] {1, -1}), 0)).isFalse();
  }

  @Test
  void aRoundedMatrixMustKeepEveryPromise() {
    NcmProblem problem =
        NcmProblem.of(upperTriangle(0.9, 0.7, 0.3))
            .withFixed(new boolean[][] {{false, true, false}, new boolean[3], new boolean[3]})
            .withUpper(0.75)
            .withDecimals(2);
    RoundingChecker checker = new RoundingChecker(problem, problem, kernels, 1e-11);

    assertThat(checker.check(matrix(0.9, 0.7, 0.32))).isPresent();
    assertThat(checker.check(matrix(0.9, 0.7, 0.31))).as("indefinite").isEmpty();
    assertThat(checker.check(matrix(0.9, 0.7, 0.325))).as("three decimals").isEmpty();
    assertThat(checker.check(matrix(0.89, 0.7, 0.32))).as("fixed entry moved").isEmpty();
    assertThat(checker.check(matrix(0.9, 0.7, 0.76))).as("above its bound").isEmpty();
  }

  @Test
  void theSmallestEigenvalueOfEqualCorrelationsIsTheirSpecificVariance() {
    double[][] f = new double[50][];
    Arrays.fill(f, new double[] {0.6});
    assertThat(FactorSpectrum.minEigenvalue(f).orElseThrow()).isCloseTo(0.64, within(1e-14));
  }

  private LoadingsChecker.Verdict check(NcmProblem problem, double[][] loadings) {
    return new LoadingsChecker(problem, kernels, 1e-8).check(loadings);
  }

  private static SymmetricMatrix matrix(double... entries) {
    return NcmProblem.of(upperTriangle(entries)).matrix();
  }
}
