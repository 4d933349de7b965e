package org.qsdp.hkm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.Solver;
import org.qsdp.problem.Method;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.ShortStepSettings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.SparseMatrix;
import org.qsdp.problem.Status;

/** Scaling C, b or a constraint scales the answer and keeps the status. */
class ChangeOfUnitsTest {
  private final Solver solver = Solver.withDefaults();

  @ParameterizedTest
  @CsvSource({
    "PREDICTOR_CORRECTOR, 1e-10, 1",
    "PREDICTOR_CORRECTOR, 1, 1e-10",
    "PREDICTOR_CORRECTOR, 1e10, 1e-10",
    "PREDICTOR_CORRECTOR, 1e-40, 1e-40",
    "SHORT_STEP, 1e-10, 1",
    "SHORT_STEP, 1e10, 1e10"
  })
  void theSmallestEigenvalueIsFoundInAnyUnits(Method method, double unit, double trace) {
    QsdpProblem problem =
        QsdpProblem.of(new double[][] {{2 * unit, unit}, {unit, 2 * unit}})
            .withConstraints(List.of(SparseMatrix.of(new double[][] {{1, 0}, {0, 1}})), trace);

    Solution solution = Solver.with(Settings.defaults().withMethod(method)).solve(problem);

    assertThat(optimum(solution)).isCloseTo(unit * trace, withinPercentage(1e-5));
    assertThat(solution.matrix()[0][1]).isCloseTo(-trace / 2, withinPercentage(1e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-3, 1e-10})
  void aGapWithinTheToleranceGivesAnOptimumInAnyUnits(double unit) {
    Planted planted = new Planted(5, List.of(4), 2, 3, 1).withStart(0);
    double expected = optimum(solver.solve(planted.problem()));
    Settings settings =
        Settings.defaults()
            .withMethod(Method.SHORT_STEP)
            .withTolerance(1e-6)
            .withShortStep(new ShortStepSettings(0.3, 0.3, Double.POSITIVE_INFINITY, 1e-6));

    Solution solution = Solver.with(settings).solve(planted.withUnits(1, unit).problem());

    assertThat(optimum(solution)).isCloseTo(unit * expected, withinPercentage(1e-3));
  }

  @Property(tries = 300, seed = "1")
  void theOptimumFollowsTheUnits(
      @ForAll long seed,
      @ForAll @IntRange(min = -1, max = 1) int primal,
      @ForAll @IntRange(min = -1, max = 1) int dual) {
    Planted planted = Planted.any(seed).withOptimum();
    double expected = planted.objective();

    Solution solution = solver.solve(rescaled(planted, primal, dual));

    assertThat(optimum(solution) / unit(planted, primal, dual))
        .isCloseTo(expected, within(1e-6 * (1 + Math.abs(expected))));
  }

  @Property(tries = 100, seed = "2")
  void anOptimumOfZeroIsFoundInAnyUnits(
      @ForAll long seed,
      @ForAll @IntRange(min = -1, max = 1) int primal,
      @ForAll @IntRange(min = -1, max = 1) int dual) {
    Planted planted = Planted.any(seed).withZeroOptimum();

    Solution solution = solver.solve(rescaled(planted, primal, dual));

    assertThat(optimum(solution) / unit(planted, primal, dual)).isCloseTo(0, within(1e-6));
  }

  @Property(tries = 100, seed = "3")
  void aProofOfInfeasibilityIsFoundInAnyUnits(
      @ForAll long seed,
      @ForAll @IntRange(min = -1, max = 1) int primal,
      @ForAll @IntRange(min = -1, max = 1) int dual) {
    QsdpProblem infeasible = rescaled(Planted.any(seed).withPrimalInfeasibility(), primal, dual);
    QsdpProblem unbounded = rescaled(Planted.any(seed).withDualInfeasibility(), primal, dual);

    assertThat(solver.solve(infeasible).status()).isEqualTo(Status.PRIMAL_INFEASIBLE);
    assertThat(solver.solve(unbounded).status()).isEqualTo(Status.DUAL_INFEASIBLE);
  }

  @Property(tries = 40, seed = "4")
  void noIterationLimitGivesAWrongOptimum(
      @ForAll long seed,
      @ForAll @IntRange(min = -1, max = 1) int primal,
      @ForAll @IntRange(min = -1, max = 1) int dual) {
    Planted planted = Planted.any(seed).withOptimum();
    double expected = planted.objective();
    QsdpProblem problem = rescaled(planted, primal, dual);

    Solution solution;
    int limit = 0;
    do {
      solution = Solver.with(Settings.defaults().withMaxIterations(limit++)).solve(problem);
    } while (solution.status() == Status.ITERATION_LIMIT);

    assertThat(optimum(solution) / unit(planted, primal, dual))
        .isCloseTo(expected, within(1e-6 * (1 + Math.abs(expected))));
  }

  /** X and Z are scaled as asked, and the constraints by 1e-10, 1 and 1e10 in turn. */
  private static QsdpProblem rescaled(Planted planted, int primal, int dual) {
    for (int row = 0; row < planted.constraints.size(); row++) {
      planted.withRowScaled(row, factor(row % 3 - 1));
    }
    return planted.withUnits(factor(primal), factor(dual)).problem();
  }

  /** The objective's unit. A linear problem with b = 0 is the same in every unit of X. */
  private static double unit(Planted planted, int primal, int dual) {
    boolean homogeneous =
        planted.rightSides.stream().allMatch(b -> b == 0)
            && planted.terms.stream().allMatch(h -> h.normF() == 0);
    return factor(homogeneous ? dual : primal + dual);
  }

  private static double factor(int tens) {
    return Math.pow(1e10, tens);
  }

  private static double optimum(Solution solution) {
    assertThat(solution.status()).as("%s", solution).isEqualTo(Status.OPTIMAL);
    return solution.certificate().orElseThrow().primalObjective();
  }
}
