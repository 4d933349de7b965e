package org.qsdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qsdp.HardProblems.Trusted;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/** Weights that span many decades must not hide the error in the light entries. */
class HeavyWeightsTest {
  @ParameterizedTest
  @MethodSource("org.qsdp.UnknownEntriesTest#solvers")
  void oneHeavyEntryGivesTheMatrixThatFixingItGives(Solver solver) {
    NcmProblem problem =
        NcmProblem.of(new double[][] {{1, 0.9, -0.6}, {0.9, 1, 0.7}, {-0.6, 0.7, 1}})
            .withEntryWeights(new double[][] {{1, 1e5, 1}, {1e5, 1, 1}, {1, 1, 1}});
    Solution solution = solver.solve(problem);

    Promises.assertOptimal(problem, solution);
    assertThat(solution.repair().orElseThrow().distance()).isCloseTo(0.853321, within(1e-6));
    assertThat(solution.distanceBound().orElseThrow()).isCloseTo(0.853321, within(2e-6));
    assertThat(solution.matrix()[0][2]).isCloseTo(-0.17793, within(1e-5));
  }

  @Property(tries = 120, seed = "1")
  void heavyEntriesThatDoNotConflictAreAsGoodAsFixed(@ForAll long seed, @ForAll boolean fastPaths) {
    Trusted pair = HardProblems.trusted(seed, 16, 4, 6);
    Solution solution = solver(fastPaths).solve(pair.weighted());

    Promises.assertOptimal(pair.weighted(), solution);
    assertClose(solution.matrix(), solver(true).solve(pair.fixed()).matrix(), 1e-5);
  }

  /** The entry ends on the bound, and its force must not drown those of the others. */
  @Property(tries = 40, seed = "2")
  void soAreHeavyEntriesBeyondABound(@ForAll long seed, @ForAll boolean fastPaths) {
    double[][] g = Correlations.uniform(8, 1, new Random(seed));
    g[1][0] = g[0][1] = 0.6;
    boolean[][] fixed = new boolean[8][8];
    fixed[0][1] = true;
    double[][] expected =
        solver(true).solve(NcmProblem.of(g).withFixed(fixed).withUpper(0.6)).matrix();
    g[1][0] = g[0][1] = 0.9;
    NcmProblem problem =
        NcmProblem.of(g)
            .withEntryWeights(SymmetricMatrix.of(8, (i, j) -> i + j == 1 ? 1e6 : 1).toArray())
            .withUpper(0.6);
    Solution solution = solver(fastPaths).solve(problem);

    Promises.assertOptimal(problem, solution);
    assertClose(solution.matrix(), expected, 1e-5);
  }

  @Property(tries = 100, seed = "3")
  void aPlantedSolutionIsFoundUnderWeightsUpToAMillion(
      @ForAll long seed, @ForAll @IntRange(min = 5, max = 14) int n, @ForAll boolean fastPaths) {
    Random random = HardProblems.random(seed);
    double[][] weights =
        Correlations.offDiagonal(
            n, () -> random.nextInt(n) < 2 ? Math.pow(1e6, random.nextDouble()) : 1);
    Planted planted = Planted.of(weights, random);
    Solution solution = solver(fastPaths).solve(planted.problem());

    Promises.assertOptimal(planted.problem(), solution);
    assertClose(solution.matrix(), planted.x().toArray(), 1e-5);
  }

  @Property(tries = 30, seed = "4")
  void weightsOnTheDiagonalChangeNothing(
      @ForAll long seed, @ForAll boolean unitDiagonal, @ForAll boolean fastPaths) {
    Random random = HardProblems.random(seed);
    SymmetricMatrix g =
        SymmetricMatrix.of(9, (i, j) -> i == j && unitDiagonal ? 1 : 2 * random.nextDouble() - 1);
    double[][] weights =
        SymmetricMatrix.of(9, (i, j) -> i == j ? Math.pow(10, 15 * random.nextDouble() - 6) : 1)
            .toArray();
    Solution solution = solver(fastPaths).solve(NcmProblem.of(g).withEntryWeights(weights));

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertClose(solution.matrix(), solver(true).solve(NcmProblem.of(g)).matrix(), 1e-6);
  }

  /** Twelve decades of weights, on entries that conflict and may be huge or tiny. */
  @Property(tries = 100, seed = "5")
  void conflictingWeightsStillReachTheBound(@ForAll long seed, @ForAll boolean fastPaths) {
    NcmProblem problem = HardProblems.wild(seed, 12);
    Promises.assertOptimal(problem, solver(fastPaths).solve(problem));
  }

  @Property(tries = 100, seed = "6")
  void harshMixturesOfEveryOptionAreSolved(@ForAll long seed) {
    NcmProblem problem = HardProblems.harsh(seed, 12);
    Solution solution = solver(true).solve(problem);
    if (solution.status() == Status.PRIMAL_INFEASIBLE) {
      Promises.assertInfeasible(problem, solution);
    } else {
      Promises.assertOptimal(problem, solution);
    }
  }

  private static Solver solver(boolean fastPaths) {
    return Solver.with(Settings.defaults().withFastPaths(fastPaths));
  }

  private static void assertClose(double[][] actual, double[][] expected, double error) {
    for (int i = 0; i < actual.length; i++) {
      assertThat(actual[i]).as("row %s", i).containsExactly(expected[i], within(error));
    }
  }
}
