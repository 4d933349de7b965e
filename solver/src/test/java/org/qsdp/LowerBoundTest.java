package org.qsdp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.qsdp.problem.Iteration;
import org.qsdp.problem.Method;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;

/** The bound holds however a solve ends, and the accounts of the solve are true. */
class LowerBoundTest {
  /**
   * The planted solution is the oracle: no bound may pass it, and no optimal X be far behind it.
   */
  @Property(tries = 30, seed = "1")
  void atEveryIterationLimitTheBoundIsBelowThePlantedOptimum(
      @ForAll long seed,
      @ForAll @IntRange(min = 4, max = 7) int n,
      @ForAll @IntRange(max = 2) int way) {
    Random random = HardProblems.random(seed);
    Planted planted = Planted.of(HardProblems.weights(n, random), random);
    NcmProblem problem = planted.problem();
    Settings settings =
        Settings.defaults()
            .withFastPaths(way == 0)
            .withMethod(way == 2 ? Method.PREDICTOR_CORRECTOR : Method.AUTO);
    Status status = Status.ITERATION_LIMIT;
    for (int limit = 0; status == Status.ITERATION_LIMIT; limit += limit < 60 ? 1 : limit / 4) {
      Solution solution = Solver.with(settings.withMaxIterations(limit)).solve(problem);
      status = solution.status();

      assertThat(solution.effort().iterations()).isLessThanOrEqualTo(limit);
      assertThat(solution.distanceBound().orElseThrow())
          .isLessThanOrEqualTo(planted.distanceShrunkBy(1e-14));
      if (status == Status.OPTIMAL) {
        Promises.assertMeetsItsBound(problem, solution);
        // Shrinking by 2e-10 gives a matrix that has the margin.
        assertThat(solution.repair().orElseThrow().distance())
            .isLessThanOrEqualTo((1 + 1e-5) * planted.distanceShrunkBy(2e-10));
      }
    }
  }

  /** A feasible solve of the same problem is another valid matrix, which the bound must respect. */
  @Property(tries = 60, seed = "2")
  void anEarlyBoundHoldsUnderEveryMixtureOfOptions(
      @ForAll long seed, @ForAll @IntRange(max = 12) int limit, @ForAll boolean fastPaths) {
    NcmProblem problem = Correlations.mixture(seed, 12);
    Solution full = Solver.withDefaults().solve(problem);
    Solution early =
        Solver.with(Settings.defaults().withMaxIterations(limit).withFastPaths(fastPaths))
            .solve(problem);

    assertThat(early.effort().iterations()).isLessThanOrEqualTo(limit);
    if (full.status() == Status.PRIMAL_INFEASIBLE) {
      assertThat(early.status()).isIn(Status.PRIMAL_INFEASIBLE, Status.ITERATION_LIMIT);
      return;
    }
    Promises.assertUsable(problem, full.matrix());
    assertThat(early.distanceBound().orElseThrow())
        .isLessThanOrEqualTo((1 + 1e-14) * full.repair().orElseThrow().distance());
    if (early.status() == Status.OPTIMAL) {
      Promises.assertOptimal(problem, early);
    }
  }

  @Test
  void theStageSaysWhatProducedTheAnswer() {
    double[][] valid = {{1, 0.5, 0.2}, {0.5, 1, 0.1}, {0.2, 0.1, 1}};
    double[][] gap = {{1, 0.5, Double.NaN}, {0.5, 1, 0.1}, {Double.NaN, 0.1, 1}};
    NcmProblem invalid = NcmProblem.of(Correlations.uniform(12, 1, new Random(1)));
    List<NcmProblem> problems =
        List.of(NcmProblem.of(valid), NcmProblem.of(gap), invalid, invalid.withUpper(0.5));

    assertThat(problems.stream().map(Solver.withDefaults()::solve).map(Solution::stage))
        .containsExactly("input", "completion", "semismooth-newton", "splitting");
    for (NcmProblem problem : problems) {
      Solution solution = Solver.with(Settings.defaults().withFastPaths(false)).solve(problem);
      Promises.assertOptimal(problem, solution);
      assertThat(solution.stage()).isEqualTo("path-following");
      assertThat(solution.effort().iterations()).isPositive();
    }
  }

  /** No completion of this cycle exists, so that attempt uses iterations before the method does. */
  @Test
  void theLimitAndTheListenerSpanAllAttempts() {
    double u = Double.NaN;
    NcmProblem cycle =
        NcmProblem.of(
            new double[][] {
              {1, 0.8, u, -0.8}, {0.8, 1, 0.8, u}, {u, 0.8, 1, 0.8}, {-0.8, u, 0.8, 1}
            });
    for (Method method : List.of(Method.RECENTRED, Method.PREDICTOR_CORRECTOR)) {
      Settings settings = Settings.defaults().withMethod(method);
      List<Iteration> heard = new ArrayList<>();
      int all = Solver.with(settings).withListener(heard::add).solve(cycle).effort().iterations();

      assertThat(heard.stream().map(Iteration::number)).isSorted().startsWith(0).endsWith(all);
      assertThat(heard).noneMatch(step -> step.mu() == 0 || step.gap() == 0);
      for (int limit = 0; limit < all; limit++) {
        Solution cut = Solver.with(settings.withMaxIterations(limit)).solve(cycle);
        assertThat(cut.effort().iterations()).isEqualTo(limit);
      }
    }
  }
}
