package org.qsdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.qsdp.problem.Iteration;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;

/** Limits, interrupts, the listener and threads, on the fast path and on the careful one. */
class NcmLimitsTest {
  private static final NcmProblem PLAIN = NcmProblem.of(Correlations.uniform(40, 2, new Random(1)));

  static Stream<NcmProblem> problems() {
    double[][] gaps = PLAIN.matrix().toArray();
    gaps[0][1] = Double.NaN;
    gaps[1][0] = Double.NaN;
    return Stream.of(PLAIN, PLAIN.withUpper(0.3), NcmProblem.of(gaps));
  }

  @ParameterizedTest
  @MethodSource("problems")
  void aLimitStillGivesACorrelationMatrixAndItsCertificate(NcmProblem problem) {
    Solution counted = Solver.with(Settings.defaults().withMaxIterations(1)).solve(problem);
    Solution timed =
        Solver.with(Settings.defaults().withTimeLimit(Duration.ofNanos(1))).solve(problem);

    assertThat(counted.status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(counted.effort().iterations()).isEqualTo(1);
    assertThat(timed.status()).isEqualTo(Status.TIME_LIMIT);
    for (Solution solution : List.of(counted, timed)) {
      Promises.assertUsable(PLAIN, solution.matrix());
      assertThat(solution.certificate().orElseThrow().worstError()).isGreaterThan(1e-8);
      assertThat(solution.message()).contains("relative error");
    }
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theListenerHearsEveryIteration(NcmProblem problem) {
    List<Iteration> heard = new ArrayList<>();
    Solution solution = Solver.withDefaults().withListener(heard::add).solve(problem);

    assertThat(heard.stream().map(Iteration::number).distinct())
        .isSorted()
        .hasSize(solution.effort().iterations() + 1);
    assertThat(heard.get(heard.size() - 1).primalResidual()).isLessThanOrEqualTo(1e-8);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void anInterruptEndsTheSolveAndStaysSet(NcmProblem problem) {
    Solver solver =
        Solver.withDefaults().withListener(iteration -> Thread.currentThread().interrupt());
    try {
      assertThatThrownBy(() -> solver.solve(problem)).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aProblemOverTheMemoryLimitIsNotAttempted() {
    Solution solution = Solver.with(Settings.defaults().withMemoryLimit(10_000)).solve(PLAIN);
    assertThat(solution.status()).isEqualTo(Status.TOO_LARGE);
    assertThatThrownBy(solution::matrix)
        .hasMessageContaining("too_large")
        .hasMessageContaining("MiB");
  }

  @Test
  void threadsThatShareASolverGetTheSameBits() throws Exception {
    List<NcmProblem> problems =
        LongStream.range(0, 24)
            .mapToObj(
                seed ->
                    seed % 2 == 0
                        ? Correlations.mixture(seed, 30)
                        : NcmProblem.of(Correlations.uniform(100, 1, new Random(seed))))
            .toList();
    Solver solver = Solver.withDefaults();
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try {
      List<Future<Solution>> together =
          problems.stream().map(problem -> pool.submit(() -> solver.solve(problem))).toList();
      for (int k = 0; k < problems.size(); k++) {
        assertThat(together.get(k).get().y().orElseThrow().toFlatArray())
            .isEqualTo(solver.solve(problems.get(k)).y().orElseThrow().toFlatArray());
      }
    } finally {
      pool.shutdownNow();
    }
  }

  @Test
  void aLargeProblemMayUseSeveralThreads() {
    NcmProblem problem = NcmProblem.of(Correlations.uniform(310, 1, new Random(2)));
    Promises.assertOptimal(problem, Solver.with(Settings.defaults().withThreads(2)).solve(problem));
  }
}
