package org.qsdp;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.qsdp.problem.Method;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

class UnknownEntriesTest {
  private static final Solver SOLVER = Solver.withDefaults();
  private static final NcmProblem CHAIN =
      NcmProblem.of(new double[][] {{1, 0.9, NaN}, {0.9, 1, 0.8}, {NaN, 0.8, 1}});

  /** With zeros, the input is X itself, definite, barely indefinite, and far from definite. */
  @ParameterizedTest
  @CsvSource({"0, 119", "0.05, 1", "0.9, 1", "0.9, 30"})
  void theSmallestEigenvalueOfALargeInputIsThatWithZerosInItsGaps(double common, int gaps) {
    int n = 120;
    double[][] sample = Correlations.sample(n, 5 * n, new Random(gaps));
    SymmetricMatrix.Entries whole = (i, j) -> i == j ? 1 : common + (1 - common) * sample[i][j];
    SymmetricMatrix g =
        SymmetricMatrix.of(n, (i, j) -> j == 0 && i > 0 && i <= gaps ? NaN : whole.at(i, j));
    double[][] zeroed =
        SymmetricMatrix.of(n, (i, j) -> Double.isNaN(g.get(i, j)) ? 0 : g.get(i, j)).toArray();
    double expected =
        new SimpleMatrix(zeroed)
            .eig().getEigenvalues().stream().mapToDouble(value -> value.real).min().orElseThrow();

    Solution solution = SOLVER.solve(NcmProblem.of(g));

    assertThat(solution.stage()).isEqualTo("completion");
    assertThat(solution.repair().orElseThrow().inputMinEigenvalue())
        .isCloseTo(expected, within(1e-9));
  }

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
    assertThat(solution.warnings().toString()).doesNotContain("stopped short");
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

  /** The conflict among A, B and C has nothing to do with Q and R. */
  @ParameterizedTest
  @MethodSource("solvers")
  void aConflictElsewhereDoesNotChangeTheFill(Solver solver) {
    double[][] g = {
      {1, 0.9, -0.6, 0, 0, 0},
      {0.9, 1, 0.7, 0, 0, 0},
      {-0.6, 0.7, 1, 0, 0, 0},
      {0, 0, 0, 1, 0.8, 0.9},
      {0, 0, 0, 0.8, 1, NaN},
      {0, 0, 0, 0.9, NaN, 1}
    };
    NcmProblem problem = NcmProblem.of(g).withLabels(List.of("A", "B", "C", "P", "Q", "R"));
    Solution solution = solver.solve(problem);

    Promises.assertOptimal(problem, solution);
    assertThat(solution.matrix()[5][4]).isCloseTo(0.72, within(1e-5));
    assertThat(solution.warnings()).containsExactly("1 unknown entry was filled: (Q, R).");
  }

  /** det (X − τI) is a parabola in the unknown entry, with its top at 0.72 / (1 − τ). */
  @ParameterizedTest
  @MethodSource("solvers")
  void aBoundOrAFloorLeavesTheNearestValueToTheTop(Solver solver) {
    assertThat(solver.solve(CHAIN.withLower(0.75)).matrix()[0][2]).isCloseTo(0.75, within(1e-9));
    assertThat(solver.solve(CHAIN.withLower(0.6)).matrix()[0][2]).isCloseTo(0.72, within(1e-5));
    assertThat(solver.solve(CHAIN.withMinEigenvalue(0.05)).matrix()[0][2])
        .isCloseTo(0.72 / 0.95, within(1e-5));
    assertThat(solver.solve(CHAIN.withUpper(0.85)).matrix()[0][2]).isCloseTo(0.68, within(1e-5));
  }

  /** With B the other assets, X_AC = X_AB X_BB⁺ X_BC, wherever the conflict lies. */
  @Property(tries = 60, seed = "2")
  void anUnknownBlockIsTheRegressionThroughTheRest(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 12) int side,
      @ForAll @IntRange(min = 0, max = 2) int conflictIn,
      @ForAll boolean fastPaths) {
    int a = side + 2;
    int c = a + 4;
    int n = c + side + 2;
    double[][] whole = Correlations.sample(n, 6 * n, new Random(seed));
    int at = new int[] {0, a, c}[conflictIn];
    whole[at + 1][at] = 0.9;
    whole[at + 2][at] = -0.6;
    whole[at + 2][at + 1] = 0.7;
    NcmProblem problem =
        NcmProblem.of(SymmetricMatrix.of(n, (i, j) -> i >= c && j < a ? NaN : whole[i][j]));
    Solution solution = Solver.with(Settings.defaults().withFastPaths(fastPaths)).solve(problem);

    Promises.assertOptimal(problem, solution);
    SimpleMatrix x = new SimpleMatrix(solution.matrix());
    SimpleMatrix expected =
        x.extractMatrix(0, a, a, c)
            .mult(pseudoInverse(x.extractMatrix(a, c, a, c)))
            .mult(x.extractMatrix(a, c, c, n));
    assertThat(x.extractMatrix(0, a, c, n).minus(expected).elementMaxAbs()).isLessThan(1e-5);
  }

  /**
   * A valid block with scattered gaps and a lower bound stands beside a conflict. Its inverse must
   * be zero at each unknown entry, or negative where the bound holds the entry up.
   */
  @Property(tries = 40, seed = "3")
  void scatteredGapsBesideAConflictMeetTheConditionsForAMaximum(
      @ForAll long seed, @ForAll @IntRange(min = 4, max = 48) int m, @ForAll boolean bounded) {
    Random random = new Random(seed);
    double[][] valid = Correlations.sample(m, 8 * m, random);
    double[] conflict = {0, 0.9, -0.6, 0.7};
    SymmetricMatrix g =
        SymmetricMatrix.of(
            m + 3,
            (i, j) -> {
              if (i >= m) {
                return i == j ? 1 : j < m ? 0 : conflict[i + j - 2 * m];
              }
              return i != j && random.nextInt(3) == 0 ? NaN : valid[i][j];
            });
    double[][] lower =
        SymmetricMatrix.of(
                m + 3, (i, j) -> bounded && Double.isNaN(g.get(i, j)) ? valid[i][j] - 0.02 : NaN)
            .toArray();
    NcmProblem problem = NcmProblem.of(g).withLower(lower);
    Solution solution = SOLVER.solve(problem);

    Promises.assertOptimal(problem, solution);
    double[][] x = solution.matrix();
    SimpleMatrix inverse = new SimpleMatrix(x).extractMatrix(0, m, 0, m).invert();
    for (int i = 0; i < m; i++) {
      for (int j = 0; j < i; j++) {
        if (Double.isNaN(g.get(i, j))) {
          double least = x[i][j] <= lower[i][j] + 1e-12 ? Double.NEGATIVE_INFINITY : -1e-5;
          assertThat(inverse.get(i, j)).isBetween(least, 1e-5);
        }
      }
    }
  }

  /** The two routes stop at different optimal solutions, and must end at the same one. */
  @Property(tries = 60, seed = "4")
  void theFillDoesNotDependOnTheMethod(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 6 + random.nextInt(7);
    double[][] whole = Correlations.sample(n, 3 * n, random);
    whole[3][2] = 0.9;
    whole[4][2] = -0.6;
    whole[4][3] = 0.7;
    NcmProblem problem =
        NcmProblem.of(
            SymmetricMatrix.of(
                n, (i, j) -> i > j + 2 && random.nextInt(3) == 0 ? NaN : whole[i][j]));
    double[][] fast = SOLVER.solve(problem).matrix();
    double[][] careful =
        Solver.with(Settings.defaults().withFastPaths(false)).solve(problem).matrix();

    for (int i = 0; i < n; i++) {
      assertThat(fast[i]).containsExactly(careful[i], within(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aWhollyUnknownVariableIsUncorrelatedAndNamed(Solver solver) {
    double[][] g = {
      {1, 0.9, -0.6, NaN}, {0.9, 1, 0.7, NaN}, {-0.6, 0.7, 1, NaN}, {NaN, NaN, NaN, 1}
    };
    Solution solution = solver.solve(NcmProblem.of(g).withLabels(List.of("a", "b", "c", "new")));

    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.matrix()[3]).containsExactly(0, 0, 0, 1);
    assertThat(solution.warnings()).hasSize(2);
    assertThat(solution.warnings().get(0)).contains("(a, new), (b, new), (c, new).");
    assertThat(solution.warnings().get(1)).contains("wholly unknown").endsWith(": new.");
  }

  @Test
  void anEntryOfWeightZeroIsFilledLikeAnUnknownOne() {
    double[][] g = {{1, 0.9, -0.9}, {0.9, 1, 0.8}, {-0.9, 0.8, 1}};
    double[][] weights = {{1, 1, 0}, {1, 1, 1}, {0, 1, 1}};
    assertThat(SOLVER.solve(NcmProblem.of(g).withEntryWeights(weights)).matrix()[0][2])
        .isCloseTo(0.72, within(1e-9));
  }

  static Stream<Solver> solvers() {
    Settings careful = Settings.defaults().withFastPaths(false);
    return Stream.of(Settings.defaults(), careful, careful.withMethod(Method.PREDICTOR_CORRECTOR))
        .map(Solver::with);
  }

  /** The margin's eigenvalues count as zero. */
  private static SimpleMatrix pseudoInverse(SimpleMatrix matrix) {
    var svd = matrix.svd();
    SimpleMatrix w = svd.getW();
    for (int k = 0; k < w.getNumRows(); k++) {
      w.set(k, k, w.get(k, k) > 1e-7 ? 1 / w.get(k, k) : 0);
    }
    return svd.getV().mult(w).mult(svd.getU().transpose());
  }
}
