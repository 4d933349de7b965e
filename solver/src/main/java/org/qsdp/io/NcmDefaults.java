package org.qsdp.io;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.qsdp.option.NcmOptions;
import org.qsdp.option.OptionValues;
import org.qsdp.problem.NcmProblem;

/** The options of the command line. They hold wherever a problem file is silent. */
public record NcmDefaults(OptionValues values) {
  public static final NcmDefaults NONE = new NcmDefaults(OptionValues.NONE);

  public NcmDefaults(
      OptionalDouble minEigenvalue,
      OptionalDouble lower,
      OptionalDouble upper,
      boolean covariance) {
    this(checked(minEigenvalue, lower, upper, covariance));
  }

  /** The problem with every option that is set here. */
  public NcmProblem applyTo(NcmProblem problem) {
    return NcmOptions.LIST.apply(problem, values);
  }

  public OptionalDouble lower() {
    return values.find(NcmOptions.LOWER).stream().mapToDouble(bound -> bound).findAny();
  }

  public OptionalDouble upper() {
    return values.find(NcmOptions.UPPER).stream().mapToDouble(bound -> bound).findAny();
  }

  public boolean covariance() {
    return values.get(NcmOptions.COVARIANCE);
  }

  public boolean hasBounds() {
    return values.has(NcmOptions.LOWER) || values.has(NcmOptions.UPPER);
  }

  private static OptionValues checked(
      OptionalDouble floor, OptionalDouble lower, OptionalDouble upper, boolean covariance) {
    Map<String, String> named = new TreeMap<>(Map.of("covariance", "" + covariance));
    lower.ifPresent(value -> named.put("lower", "" + value));
    upper.ifPresent(value -> named.put("upper", "" + value));
    OptionValues values = OptionValues.parse(named, NcmOptions.LIST.options());
    if (NcmOptions.hasCrossedBounds(values)) {
      throw new IllegalArgumentException(
          "--lower " + lower.getAsDouble() + " is above --upper " + upper.getAsDouble() + ".");
    }
    return floor.isEmpty()
        ? values
        : values.with(NcmOptions.MIN_EIGENVALUE, "" + floor.getAsDouble());
  }
}
