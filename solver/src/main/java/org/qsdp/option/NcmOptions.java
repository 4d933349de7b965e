package org.qsdp.option;

import java.util.List;
import org.qsdp.problem.NcmProblem;

/**
 * The options of an NCM problem that take one value. Each is an argument of the commands that
 * solve, a key of a problem file, a parameter of a sweep, and an option in SQL and Python.
 */
public final class NcmOptions {
  /** Every option below. */
  public static final OptionList<NcmProblem> LIST = new OptionList<>();

  public static final Option<Double> MIN_EIGENVALUE =
      LIST.add(
          Option.number(
                  "min_eigenvalue",
                  "FLOOR",
                  "NCM: the least eigenvalue that the result may have, in [0, 1).")
              .requiring(floor -> floor >= 0 && floor < 1, "lie in [0, 1)"),
          NcmProblem::withMinEigenvalue);

  public static final Option<Double> LOWER =
      LIST.add(bound("lower", "a lower"), NcmProblem::withLower);

  public static final Option<Double> UPPER =
      LIST.add(bound("upper", "an upper"), NcmProblem::withUpper);

  public static final Option<Boolean> COVARIANCE =
      LIST.add(
          Option.flag(
              "covariance", "NCM: the input is a covariance matrix, whose variances are kept."),
          NcmProblem::withCovariance);

  private NcmOptions() {}

  /** Whether the lower bound is above the upper one, so that no problem could be solved. */
  public static boolean hasCrossedBounds(OptionValues values) {
    return values.find(LOWER).orElse(Double.NEGATIVE_INFINITY)
        > values.find(UPPER).orElse(Double.POSITIVE_INFINITY);
  }

  /** A warning for each of these options that was given, for a problem that is not an NCM one. */
  public static List<String> notApplied(OptionValues values) {
    return values.byArgument(LIST.options()).keySet().stream()
        .map(
            name ->
                name
                    + " was not applied: it is for correlation matrices, and this is a general"
                    + " SDP.")
        .toList();
  }

  private static Option<Double> bound(String key, String side) {
    String help = "NCM: " + side + " bound on the correlations that are not fixed.";
    return Option.number(key, "BOUND", help).requiring(Double::isFinite, "be a finite number");
  }
}
