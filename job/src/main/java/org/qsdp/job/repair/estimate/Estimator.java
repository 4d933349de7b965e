package org.qsdp.job.repair.estimate;

import java.util.function.BiFunction;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.SymmetricMatrix;

/** The list of estimators. A new one is a class, and a line here. */
public enum Estimator {
  PEARSON(Pearson::correlations, true, 1e-10),
  SPEARMAN(Spearman::correlations, false, 1e-9),
  KENDALL((returns, kernels) -> Kendall.correlations(returns), false, 8e-9);

  @SuppressWarnings("ImmutableEnumChecker") // The functions above have no state.
  private final BiFunction<Returns, Kernels, SymmetricMatrix> formula;

  private final boolean takesDecay;
  private final double secondsAPairDay;

  Estimator(
      BiFunction<Returns, Kernels, SymmetricMatrix> formula,
      boolean takesDecay,
      double secondsAPairDay) {
    this.formula = formula;
    this.takesDecay = takesDecay;
    this.secondsAPairDay = secondsAPairDay;
  }

  /**
   * The correlation of each pair over its common days, with a unit diagonal. It is NaN where those
   * days are too few, or one of the pair is constant on them.
   */
  public SymmetricMatrix correlations(Returns returns, Kernels kernels) {
    return formula.apply(returns, kernels);
  }

  /** Its rough time for each pair and day, on one core, for the planner. */
  public double secondsAPairDay() {
    return secondsAPairDay;
  }

  /** Whether it can weight the days. */
  boolean takesDecay() {
    return takesDecay;
  }
}
