package org.qsdp.hkm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.qsdp.hkm.Planted.dot;
import static org.qsdp.hkm.Planted.full;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.qsdp.generate.NcmFamily;
import org.qsdp.hkm.restatement.NcmRestatement;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.ShortStepSettings;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

class NcmRestatementTest {
  @ParameterizedTest
  @CsvSource({"10, 163", "20, 244", "30, 307"})
  void shortStepTakesThePapersIterations(int n, int published) {
    Settings paper =
        Settings.defaults()
            .withTolerance(1e-6)
            .withShortStep(new ShortStepSettings(0.3, 0.3, Double.POSITIVE_INFINITY, 1e-6));

    Candidate found = solve(new NcmFamily().generate(n, 1), Method.SHORT_STEP, paper);

    assertThat(found.claim()).isEqualTo(Status.OPTIMAL);
    assertThat(found.effort().iterations()).isCloseTo(published, withinPercentage(3));
  }

  @Property(tries = 60, seed = "1")
  void thePointMeetsTheOptimalityConditionsWithEveryOption(@ForAll long seed) {
    NcmProblem problem = withEveryOption(new Random(seed));
    Method method = seed % 4 == 0 ? Method.SHORT_STEP : Method.PREDICTOR_CORRECTOR;
    Candidate found = solve(problem, method, Settings.defaults());
    assertThat(found.claim()).isEqualTo(Status.OPTIMAL);
    int n = problem.order();
    SimpleMatrix x = full(found.point().x());
    SimpleMatrix y = full(found.point().y());
    SimpleMatrix z = full(found.point().z());
    SimpleMatrix aboveFloor = x.plus(-problem.minEigenvalue(), SimpleMatrix.identity(n));

    double gap = dot(aboveFloor, z);
    for (int i = 0; i < n; i++) {
      assertThat(x.get(i, i)).isCloseTo(1, within(1e-10));
      assertThat(y.get(i, i) + z.get(i, i)).isCloseTo(0, within(1e-6));
      for (int j = 0; j < i; j++) {
        double g = problem.matrix().get(i, j);
        double s =
            problem.assetWeight(i)
                * problem.assetWeight(j)
                * Math.pow(problem.entryWeight(i, j), 2);
        double gradient = Double.isNaN(g) ? 0 : s * (x.get(i, j) - g);
        assertThat(y.get(i, j) + z.get(i, j)).isCloseTo(gradient, within(1e-6));
        double lower = problem.isFixed(i, j) ? g : problem.lower(i, j);
        double upper = problem.isFixed(i, j) ? g : problem.upper(i, j);
        assertThat(x.get(i, j)).isBetween(lower - 1e-10, upper + 1e-10);
        // A price on a side with no bound makes the gap infinite.
        gap +=
            y.get(i, j) == 0
                ? 0
                : 2 * y.get(i, j) * (x.get(i, j) - (y.get(i, j) > 0 ? lower : upper));
      }
    }
    assertThat(gap).isCloseTo(0, within(1e-5));
    assertThat(aboveFloor.eig().getEigenvalues()).allMatch(value -> value.real > -1e-14);
    assertThat(z.eig().getEigenvalues()).allMatch(value -> value.real > -1e-12);
  }

  /** With equal correlations r < −1/(n − 1), the nearest matrix has them all at −1/(n − 1). */
  @ParameterizedTest
  @CsvSource({
    "PREDICTOR_CORRECTOR, 0.5", "PREDICTOR_CORRECTOR, 1e-5", "PREDICTOR_CORRECTOR, 0",
    "SHORT_STEP, 0.5", "SHORT_STEP, 1e-5", "SHORT_STEP, 0"
  })
  void theDistanceIsAccurateHoweverSmallItIs(Method method, double excess) {
    SymmetricMatrix g = SymmetricMatrix.of(6, (i, j) -> i == j ? 1 : -0.2 - excess);

    Candidate found = solve(NcmProblem.of(g), method, Settings.defaults());

    assertThat(found.claim()).isEqualTo(Status.OPTIMAL);
    assertThat(full(found.point().x()).minus(new SimpleMatrix(g.toArray())).normF())
        .isCloseTo(excess * Math.sqrt(30), within(1e-6));
  }

  @ParameterizedTest
  @EnumSource(names = {"PREDICTOR_CORRECTOR", "SHORT_STEP"})
  void boundsThatNoMatrixMeetsGiveAProof(Method method) {
    NcmProblem problem = new NcmFamily().generate(5, 2).withUpper(-0.24).withMinEigenvalue(0.1);

    Candidate found = solve(problem, method, Settings.defaults());

    assertThat(found.claim()).isEqualTo(Status.PRIMAL_INFEASIBLE);
    SimpleMatrix y = full(found.point().y());
    assertThat(full(found.point().z()).plus(y).normF()).isZero();
    assertThat(y.eig().getEigenvalues()).allMatch(value -> value.real <= 1e-14);
    assertThat(y.elementMax()).isNegative();
    assertThat(0.9 * y.trace() - 0.24 * (y.elementSum() - y.trace())).isPositive();
  }

  @Test
  void aProblemWithTooManyRowsIsRefusedBeforeItIsBuilt() {
    NcmProblem large = NcmProblem.of(SymmetricMatrix.of(200, (i, j) -> 1));

    Candidate found = solve(large, Method.PREDICTOR_CORRECTOR, Settings.defaults());

    assertThat(found.claim()).isEqualTo(Status.TOO_LARGE);
    assertThat(found.message()).contains("20100", "recentred");
  }

  /** The identity, with one entry fixed at 0.1, is strictly feasible. */
  private static NcmProblem withEveryOption(Random random) {
    int n = 3 + random.nextInt(5);
    SymmetricMatrix.Entries correlation =
        (i, j) -> random.nextInt(8) == 0 ? Double.NaN : 2 * random.nextDouble() - 1;
    double[][] g = SymmetricMatrix.of(n, (i, j) -> i == j ? 1 : correlation.at(i, j)).toArray();
    g[0][1] = 0.1;
    g[1][0] = 0.1;
    boolean[][] fixed = new boolean[n][n];
    fixed[0][1] = true;
    return NcmProblem.of(g)
        .withFixed(fixed)
        .withAssetWeights(random.doubles(n, 0.5, 3).toArray())
        .withEntryWeights(SymmetricMatrix.of(n, (i, j) -> 3 * random.nextDouble()).toArray())
        .withLower(SymmetricMatrix.of(n, (i, j) -> -0.1 - Math.abs(correlation.at(i, j))).toArray())
        .withUpper(0.2 + random.nextDouble())
        .withMinEigenvalue(0.2 * random.nextDouble());
  }

  private static Candidate solve(NcmProblem problem, Method method, Settings settings) {
    try (Kernels kernels = Backend.AUTO.open(problem.order() * 2L, 1)) {
      Monitor monitor = new Monitor(settings, iteration -> {});
      return NcmRestatement.solve(problem, method, settings, kernels, monitor);
    }
  }
}
