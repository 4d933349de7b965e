package org.qsdp.io;

import java.util.OptionalDouble;
import org.qsdp.problem.NcmProblem;

/**
 * The NCM options of the command line. They hold wherever a problem file is silent.
 *
 * @param minEigenvalue the floor on the eigenvalues
 * @param lower the lower bound on the correlations
 * @param upper the upper bound on the correlations
 * @param covariance whether matrices are covariances
 */
public record NcmDefaults(
    OptionalDouble minEigenvalue, OptionalDouble lower, OptionalDouble upper, boolean covariance) {
  public static final NcmDefaults NONE =
      new NcmDefaults(
          OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty(), false);

  public NcmDefaults {
    double floor = minEigenvalue.orElse(0);
    if (!(floor >= 0 && floor < 1)) {
      throw new IllegalArgumentException(
          "--min-eigenvalue is " + floor + "; it must lie in [0, 1).");
    }
    if (!Double.isFinite(lower.orElse(0)) || !Double.isFinite(upper.orElse(0))) {
      throw new IllegalArgumentException("--lower and --upper must be finite numbers.");
    }
    if (lower.isPresent() && upper.isPresent() && lower.getAsDouble() > upper.getAsDouble()) {
      throw new IllegalArgumentException(
          "--lower " + lower.getAsDouble() + " is above --upper " + upper.getAsDouble() + ".");
    }
  }

  /** The problem with every option that is set here. */
  public NcmProblem applyTo(NcmProblem problem) {
    NcmProblem result = covariance ? problem.withCovariance(true) : problem;
    if (minEigenvalue.isPresent()) {
      result = result.withMinEigenvalue(minEigenvalue.getAsDouble());
    }
    if (lower.isPresent()) {
      result = result.withLower(lower.getAsDouble());
    }
    return upper.isPresent() ? result.withUpper(upper.getAsDouble()) : result;
  }

  public boolean hasBounds() {
    return lower.isPresent() || upper.isPresent();
  }
}
