package org.qsdp.ncm.structured;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Status;

/** The Riemannian trust-region method on matrices whose rows have length 1. */
final class TrustRegion {
  // The textbook thresholds on the ratio of the actual gain to the model's.
  private static final double ACCEPT_ABOVE = 0.1;
  private static final double NARROW_BELOW = 0.25;
  private static final double WIDEN_ABOVE = 0.75;

  /**
   * The rounding in the objective, relative to its terms. Both gains get it, so tiny steps pass.
   */
  private static final double ROUNDING = 1e-14;

  /** A descent has stalled after this many steps that lower neither the objective nor the error. */
  private static final int IDLE_STEPS = 25;

  private final FitData data;
  private final FitObjective objective;
  private final Kernels kernels;
  private final DescentCounter work;

  TrustRegion(FitData data, FitObjective objective, Kernels kernels, DescentCounter work) {
    this.data = data;
    this.objective = objective;
    this.kernels = kernels;
    this.work = work;
  }

  /**
   * Moves V, whose first k columns are the loadings, until its error is within the tolerance. Those
   * columns end on their principal axes, longest first.
   *
   * @return {@code STATIONARY}, a limit, or {@code NUMERICAL_ERROR} for a stall
   */
  Status descend(ThinMatrix v, int k, double tolerance) {
    NewtonModel model = modelAt(v.copy(), k);
    double radius = SteihaugStep.firstRadius(model);
    double leastError = Double.POSITIVE_INFINITY;
    work.startDescent();
    int idle = 0;
    while (true) {
      double error = model.error(model.gradient());
      Optional<Status> ending =
          error <= tolerance ? Optional.of(Status.STATIONARY) : work.exhausted();
      if (ending.isPresent() || idle == IDLE_STEPS) {
        v.copyFrom(model.point());
        return ending.orElse(Status.NUMERICAL_ERROR);
      }
      SteihaugStep step = SteihaugStep.of(model, radius, tolerance, work);
      work.countStep(error, step.length());
      if (!Double.isFinite(step.gain() + step.length())) {
        v.copyFrom(model.point());
        return Status.NUMERICAL_ERROR;
      }
      ThinMatrix moved = step.move();
      moved.addScaled(1, model.point());
      moved.normaliseRows();
      NewtonModel trial = modelAt(moved, k);

      double noise = ROUNDING * (data.squaredNorm() + data.order() + 4 * model.value());
      double ratio = (model.value() - trial.value() + noise) / (step.gain() + noise);
      if (ratio < NARROW_BELOW) {
        radius = step.length() / 4;
      } else if (ratio > WIDEN_ABOVE && step.onEdge()) {
        radius *= 2;
      }
      idle = step.gain() > noise || error < leastError ? 0 : idle + 1;
      leastError = Math.min(leastError, error);
      // The objective now holds the trial point, so a rejected step evaluates the old one again.
      model = ratio > ACCEPT_ABOVE ? trial : modelAt(model.point(), k);
    }
  }

  private NewtonModel modelAt(ThinMatrix v, int k) {
    work.countEvaluation();
    double[] spread = PrincipalAxes.rotate(v.first(k), data.rowWeights(), kernels);
    return new NewtonModel(objective, data.rowWeights(), v, spread);
  }
}
