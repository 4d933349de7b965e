package org.qsdp.solve.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.qsdp.solve.structured.Oracles.isDefinite;
import static org.qsdp.solve.structured.Oracles.solve;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qsdp.Correlations;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/** Shrinking, against bisection and closed forms. */
class StructuredShrinkingTest {
  @Test
  void shrinkingAgreesWithBisection() {
    Set<Status> seen = EnumSet.noneOf(Status.class);
    int indefiniteTargets = 0;
    for (int seed = 0; seed < Integer.getInteger("qsdp.cases", 400); seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      int n = 2 + random.nextInt(seed % 4 == 0 ? 24 : 4);
      double[][] g =
          random.nextBoolean()
              ? Correlations.uniform(n, 1, random)
              : Correlations.rounded(Correlations.sample(n, 3, random), 3);
      double kept = random.nextInt(3) * 0.3;
      double reach = random.nextInt(2) * 0.5;
      double[][] keep =
          Correlations.offDiagonal(
              n, () -> random.nextDouble() < kept ? 1 : reach * random.nextDouble());
      double floor = random.nextBoolean() ? 0 : 0.2 * random.nextDouble();
      Solution solution = solve(NcmProblem.of(g).withShrink(keep).withMinEigenvalue(floor));
      seen.add(solution.status());

      double valid =
          IntStream.rangeClosed(0, 200)
              .mapToDouble(step -> step / 200.0)
              .filter(alpha -> isDefinite(mixture(g, keep, alpha), floor))
              .findFirst()
              .orElse(Double.NaN);
      if (solution.status() == Status.PRIMAL_INFEASIBLE) {
        assertThat(valid).as("seed %s", seed).isNaN();
        assertRulesOutBothEnds(solution, g, keep, floor);
      } else if (solution.message().isEmpty()) {
        double alpha = solution.shrinkage().orElseThrow();
        double upper = Double.isNaN(valid) ? alpha : valid;
        assertThat(alpha)
            .as("seed %s", seed)
            .isBetween(bisect(g, keep, floor, upper), bisect(g, keep, floor + 2e-10, upper) + 1e-8);
        assertThat(solution.certificate().orElseThrow().dualObjective())
            .isLessThanOrEqualTo(bisect(g, keep, floor, upper) + 1e-11);
        double least = solution.repair().orElseThrow().minEigenvalue();
        assertThat(least).isGreaterThan(floor);
        assertThat(isDefinite(solution.matrix(), least - 1e-11)).isTrue();
        assertThat(isDefinite(solution.matrix(), least + 1e-11)).isFalse();
        double input = solution.repair().orElseThrow().inputMinEigenvalue();
        assertThat(isDefinite(g, input - 1e-9) && !isDefinite(g, input + 1e-9)).isTrue();
        indefiniteTargets += alpha > 0 && !isDefinite(mixture(g, keep, 1), floor) ? 1 : 0;
      }
    }
    assertThat(seen).containsExactly(Status.OPTIMAL, Status.PRIMAL_INFEASIBLE);
    assertThat(indefiniteTargets).isPositive();
  }

  /** Equal correlations ρ have the eigenvalue 1 + (n − 1)ρ. */
  @Test
  void equalCorrelationsHaveAClosedFormAtAnyFloor() {
    for (double floor : new double[] {0, 0.3, 0.9999}) {
      Solution solution =
          solve(
              NcmProblem.of(Correlations.offDiagonal(41, () -> -0.5))
                  .withShrink(true)
                  .withMinEigenvalue(floor));
      assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
      assertThat(solution.shrinkage().orElseThrow()).isCloseTo(1 - (1 - floor) / 20, within(1e-10));
    }
  }

  /** Newton's method would hide a wrong pencil, at several times the cost. */
  @Test
  void aDefiniteTargetTakesOneEigenvalueComputation() {
    double[][] g = Correlations.uniform(20, 1, new Random(3));
    double[][] keep = SymmetricMatrix.of(20, (i, j) -> j >= 5 && i < 12 ? 0.2 : 0).toArray();
    Solution solution = solve(NcmProblem.of(g).withShrink(keep).withMinEigenvalue(0.1));
    assertThat(solution.effort().functionEvaluations()).isOne();
    assertThat(solution.shrinkage().orElseThrow()).isCloseTo(bisect(g, keep, 0.1, 1), within(1e-9));
  }

  @Test
  void aValidMatrixComesBackBitForBit() {
    double[][] g = Correlations.sample(20, 80, new Random(1));
    Solution solution = solve(NcmProblem.of(g).withShrink(true));
    assertThat(solution.shrinkage()).hasValue(0);
    assertThat(solution.matrix()).isDeepEqualTo(g);
  }

  @Test
  void weightsChangeTheDistanceAloneAndAWarningSaysSo() {
    NcmProblem plain = NcmProblem.of(Oracles.upperTriangle(1.25)).withShrink(true);
    Solution weighted = solve(plain.withAssetWeights(2, 4));
    assertThat(weighted.matrix()).isDeepEqualTo(solve(plain).matrix());
    assertThat(Oracles.distance(weighted)).isCloseTo(1, within(1e-8));
    assertThat(weighted.warnings()).singleElement().asString().contains("distance only");
  }

  /** The second block was itself repaired, so the target is barely definite. */
  @Test
  void aFixedBlockIsKeptBitForBit() {
    Random random = new Random(2);
    double[][] repaired = solve(NcmProblem.of(Correlations.uniform(8, 1, random))).matrix();
    for (double[][] block : List.of(Correlations.sample(8, 40, random), repaired)) {
      double[][] g =
          SymmetricMatrix.of(20, (i, j) -> i == j ? 1 : i < 8 ? block[i][j] : random.nextDouble())
              .toArray();
      boolean[][] fixed = new boolean[20][20];
      IntStream.range(0, 64).forEach(at -> fixed[at / 8][at % 8] = true);
      Solution solution = solve(NcmProblem.of(g).withFixed(fixed).withShrink(true));

      assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
      assertThat(isDefinite(solution.matrix(), -1e-8)).isTrue();
      for (int i = 0; i < 8; i++) {
        assertThat(solution.matrix()[i]).startsWith(block[i]);
      }
    }
  }

  /** The pegged pair acts as one variable, whose correlation of 1.25 must come down to 1. */
  @Test
  void aPairThatIsKeptAtOneGivesASingularMatrixAndSaysSo() {
    Solution solution =
        solve(
            NcmProblem.of(Oracles.upperTriangle(1, 1.25, 1.25))
                .withShrink(Oracles.upperTriangle(1, 0, 0)));
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.message()).contains("no definite matrix");
    assertThat(solution.shrinkage().orElseThrow()).isCloseTo(0.2, within(1e-8));
  }

  @Test
  void aConflictNamesItsVariables() {
    Solution solution =
        solve(
            NcmProblem.of(Oracles.upperTriangle(0.9, 0.7, 0, 0.3, 0, 0))
                .withLabels(List.of("A", "B", "C", "D"))
                .withShrink(Oracles.upperTriangle(1, 1, 0, 0, 0, 0)));
    assertThat(solution.status()).isEqualTo(Status.PRIMAL_INFEASIBLE);
    assertThat(solution.message()).endsWith("among A, B, C.");
    assertThat(solution.x()).isEmpty();
  }

  private static void assertRulesOutBothEnds(
      Solution solution, double[][] g, double[][] keep, double floor) {
    double[][] z = solution.z().orElseThrow().toArray();
    assertThat(isDefinite(z, -1e-12)).isTrue();
    for (double[][] end : List.of(g, mixture(g, keep, 1))) {
      assertThat(
              IntStream.range(0, g.length)
                  .mapToDouble(i -> Oracles.dot(z[i], end[i]) - floor * z[i][i])
                  .sum())
          .isNegative();
    }
  }

  /** The least α that is valid, to 1e-15, given one that is. */
  private static double bisect(double[][] g, double[][] keep, double floor, double valid) {
    double low = 0;
    double high = valid;
    for (int halving = 0; halving < 50; halving++) {
      double middle = (low + high) / 2;
      if (isDefinite(mixture(g, keep, middle), floor)) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return low;
  }

  private static double[][] mixture(double[][] g, double[][] keep, double alpha) {
    return SymmetricMatrix.of(
            g.length, (i, j) -> i == j ? 1 : (1 - alpha) * g[i][j] + alpha * keep[i][j] * g[i][j])
        .toArray();
  }
}
