package org.qsdp.job.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.format.Formats;
import org.qsdp.option.NcmOptions;
import org.qsdp.option.Option;
import org.qsdp.option.OptionValues;
import org.qsdp.option.SettingOptions;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Method;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;

/**
 * The options that hold for each solve of a run.
 *
 * @param values those of {@link #ALL}, and any others that the command's readers want
 */
public record SolveOptions(OptionValues values) implements Serializable {
  public static final Option<Solutions> SOLUTIONS =
      Option.choice(
          "solutions",
          "WHICH",
          Solutions.class,
          "Keep none, primal (x) or all (x, y and z). Default: primal; none in a sweep.");

  /** The options of every command that solves, in the order of the help. */
  public static final List<Option<?>> ALL = all();

  /**
   * Checks the options against each other, and the settings by their own rules.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public SolveOptions {
    SettingOptions.LIST.apply(Settings.defaults(), values);
    if (NcmOptions.hasCrossedBounds(values)) {
      throw new IllegalArgumentException(
          "--lower %s is above --upper %s."
              .formatted(values.get(NcmOptions.LOWER), values.get(NcmOptions.UPPER)));
    }
  }

  public SolveOptions(
      Method method,
      double tolerance,
      @Nullable Integer maxIterations,
      @Nullable Double timeLimit,
      Backend backend,
      Solutions solutions,
      @Nullable Double minEigenvalue,
      @Nullable Double lower,
      @Nullable Double upper,
      boolean covariance) {
    this(
        inOrder(
            method,
            tolerance,
            maxIterations,
            timeLimit,
            backend,
            solutions,
            minEigenvalue,
            lower,
            upper,
            covariance));
  }

  private static OptionValues inOrder(@Nullable Object... given) {
    List<String> keys =
        List.of(
            "method",
            "tolerance",
            "max_iterations",
            "time_limit",
            "backend",
            "solutions",
            "min_eigenvalue",
            "lower",
            "upper",
            "covariance");
    Map<String, String> named = new java.util.TreeMap<>();
    for (int k = 0; k < given.length; k++) {
      Object value = given[k];
      if (value != null) {
        named.put(keys.get(k), org.qsdp.option.Spelling.of(value));
      }
    }
    return OptionValues.parse(named, ALL);
  }

  /** The solver's settings, on one thread. */
  public Settings settings() {
    return SettingOptions.LIST.apply(Settings.defaults(), values);
  }

  /** The backend that was asked for, which may be {@code AUTO}. */
  public Backend backend() {
    return values.get(SettingOptions.BACKEND);
  }

  /** What a row keeps of its solution. */
  public Solutions solutions() {
    return values.find(SOLUTIONS).orElse(Solutions.PRIMAL);
  }

  public @Nullable Double lower() {
    return values.find(NcmOptions.LOWER).orElse(null);
  }

  public @Nullable Double upper() {
    return values.find(NcmOptions.UPPER).orElse(null);
  }

  /** Whether a lower or an upper bound is given. */
  public boolean hasBounds() {
    return values.has(NcmOptions.LOWER) || values.has(NcmOptions.UPPER);
  }

  /** The shape of an NCM problem under these options; see {@link NcmOptions#shape}. */
  public Shape.Ncm shape(long order, boolean entrywise) {
    return NcmOptions.shape(values, order, entrywise);
  }

  /** Whether matrices are covariances. */
  public boolean covariance() {
    return values.get(NcmOptions.COVARIANCE);
  }

  /** These options with more values, which win. */
  public SolveOptions and(OptionValues more) {
    return new SolveOptions(values.and(more));
  }

  /**
   * Each option of {@link #ALL} or of the readers that is in force, by its name on the command
   * line.
   */
  public Map<String, String> byName() {
    Map<String, String> named = values.byArgument(ALL);
    named.putAll(values.byArgument(Formats.OPTIONS));
    return named;
  }

  private static List<Option<?>> all() {
    List<Option<?>> all = new ArrayList<>(SettingOptions.LIST.options());
    all.add(SOLUTIONS);
    all.addAll(NcmOptions.LIST.options());
    return List.copyOf(all);
  }
}
