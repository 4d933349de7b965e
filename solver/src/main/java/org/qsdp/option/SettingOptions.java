package org.qsdp.option;

import java.time.Duration;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Method;
import org.qsdp.problem.Settings;

/**
 * The options that become {@link Settings}. Each is an argument of the commands that solve, a key
 * of a sweep's method, and an option in SQL and Python.
 */
public final class SettingOptions {
  /** Every option below. */
  public static final OptionList<Settings> LIST = new OptionList<>();

  private static final Settings DEFAULTS = Settings.defaults();

  public static final Option<Method> METHOD =
      LIST.add(
          Option.choice(
                  "method",
                  "NAME",
                  Method.class,
                  "auto, recentred, predictor-corrector or short-step.")
              .orElse(DEFAULTS.method()),
          Settings::withMethod);

  public static final Option<Double> TOLERANCE =
      LIST.add(
          Option.number(
                  "tolerance",
                  "NUMBER",
                  "The largest relative gap and residuals of an optimal row.")
              .orElse(DEFAULTS.tolerance()),
          Settings::withTolerance);

  public static final Option<Integer> MAX_ITERATIONS =
      LIST.add(
          Option.wholeNumber(
              "max_iterations", "COUNT", 0, "Replaces the method's own iteration limit."),
          Settings::withMaxIterations);

  public static final Option<Double> TIME_LIMIT =
      LIST.add(
          Option.number(
                  "time_limit",
                  "SECONDS",
                  "Ends an instance after this long, with its best iterate.")
              .requiring(seconds -> seconds > 0, "be positive"),
          (settings, seconds) ->
              settings.withTimeLimit(Duration.ofNanos((long) Math.ceil(seconds * 1e9))));

  public static final Option<Backend> BACKEND =
      LIST.add(
          Option.choice(
                  "backend", "NAME", Backend.class, "auto, native (OpenBLAS) or ejml (pure Java).")
              .orElse(DEFAULTS.backend()),
          Settings::withBackend);

  public static final Option<Boolean> NO_FAST_PATHS =
      LIST.add(
          Option.flag(
              "no_fast_paths", "Run the method from its own start, with no shortcut first."),
          (settings, none) -> settings.withFastPaths(!none));

  private SettingOptions() {}
}
