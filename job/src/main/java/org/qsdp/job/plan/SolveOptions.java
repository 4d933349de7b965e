package org.qsdp.job.plan;

import java.io.Serializable;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.NcmDefaults;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Method;
import org.qsdp.problem.Settings;

/** The command line's options for each solve, in a form that travels. Null is "not given". */
public record SolveOptions(
    Method method,
    double tolerance,
    @Nullable Integer maxIterations,
    @Nullable Double timeLimit,
    Backend backend,
    Solutions solutions,
    @Nullable Double minEigenvalue,
    @Nullable Double lower,
    @Nullable Double upper,
    boolean covariance)
    implements Serializable {

  public Settings settings() {
    Settings settings =
        Settings.defaults().withMethod(method).withTolerance(tolerance).withBackend(backend);
    if (maxIterations != null) {
      settings = settings.withMaxIterations(maxIterations);
    }
    if (timeLimit != null) {
      settings = settings.withTimeLimit(Duration.ofNanos((long) Math.ceil(timeLimit * 1e9)));
    }
    return settings;
  }

  public NcmDefaults ncm() {
    return new NcmDefaults(optional(minEigenvalue), optional(lower), optional(upper), covariance);
  }

  /** Each option that has a value, by its name on the command line. */
  public Map<String, String> byName() {
    Map<String, String> named = new LinkedHashMap<>();
    named.put("--method", method.label());
    named.put("--tolerance", String.valueOf(tolerance));
    named.put("--max-iterations", Objects.toString(maxIterations, ""));
    named.put("--time-limit", Objects.toString(timeLimit, ""));
    named.put("--backend", backend.label());
    named.put("--solutions", solutions.label());
    named.put("--min-eigenvalue", Objects.toString(minEigenvalue, ""));
    named.put("--lower", Objects.toString(lower, ""));
    named.put("--upper", Objects.toString(upper, ""));
    named.put("--covariance", covariance ? "true" : "");
    named.values().removeIf(String::isEmpty);
    return named;
  }

  private static OptionalDouble optional(@Nullable Double value) {
    return value == null ? OptionalDouble.empty() : OptionalDouble.of(value);
  }
}
