package org.qsdp.job.sweep;

import java.io.Serializable;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.qsdp.Solver;
import org.qsdp.io.json.JsonValue;
import org.qsdp.job.plan.Solutions;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Method;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.ShortStepSettings;

/**
 * One entry of a sweep's methods.
 *
 * @param name the name that the file gives it, or an empty string
 * @param options the solver options that it sets, as they are spelled in its label
 */
record Variant(String name, Map<String, String> options) implements Serializable {
  /** What runs where a sweep lists no methods. */
  static final Variant COMMAND_LINE = new Variant("", Map.of());

  private static final int LONGEST_NAME = 80;
  private static final List<String> SHORT_STEP_KEYS = List.of("delta", "gamma", "eta", "gap");
  private static final List<String> OPTION_KEYS =
      Stream.concat(
              Stream.of(
                  "method", "tolerance", "max_iterations", "time_limit", "backend", "solutions"),
              SHORT_STEP_KEYS.stream())
          .toList();

  Variant {
    options = Collections.unmodifiableMap(new TreeMap<>(options));
  }

  /** Reads a method's name, or an object of options. */
  static Variant read(JsonValue entry) {
    if (!entry.isObject()) {
      return new Variant("", Map.of("method", readOption("method", entry)));
    }
    entry.requireKeys(Stream.concat(OPTION_KEYS.stream(), Stream.of("name")).toList());
    Map<String, String> options = new TreeMap<>();
    for (String key : OPTION_KEYS) {
      entry.find(key).ifPresent(value -> options.put(key, readOption(key, value)));
    }
    String name = entry.find("name").map(JsonValue::text).orElse("").strip();
    if (name.length() > LONGEST_NAME) {
      throw entry.get("name").error("A name may have " + LONGEST_NAME + " characters.");
    }
    return new Variant(name, options);
  }

  /** This entry with a name: its own, or else the method that will run and its options. */
  Variant named(Settings commandLine, Shape shape) {
    if (!name.isEmpty()) {
      return this;
    }
    Map<String, String> settled = new TreeMap<>(options);
    settled.putIfAbsent("method", Solver.with(commandLine).methodFor(shape).label());
    return new Variant(new Variant("", settled).describe(), settled);
  }

  /** Such as {@code short-step,delta=0.2,gap=1e-6}. */
  String describe() {
    StringBuilder text = new StringBuilder(options.getOrDefault("method", Method.AUTO.label()));
    options.forEach(
        (key, value) -> text.append(key.equals("method") ? "" : "," + key + "=" + value));
    return text.toString();
  }

  boolean hasShortStepOptions() {
    return SHORT_STEP_KEYS.stream().anyMatch(options::containsKey);
  }

  /**
   * The command line's settings, changed by this entry's.
   *
   * @throws IllegalArgumentException if an option is out of range
   */
  Settings over(Settings commandLine) {
    Settings settings = commandLine;
    for (Map.Entry<String, String> option : options.entrySet()) {
      settings = set(settings, option.getKey(), option.getValue());
    }
    ShortStepSettings usual = commandLine.shortStep();
    return settings.withShortStep(
        new ShortStepSettings(
            number("delta", usual.delta()),
            number("gamma", usual.gamma()),
            number("eta", usual.eta()),
            number("gap", usual.gap())));
  }

  Solutions solutions(Solutions commandLine) {
    String own = options.get("solutions");
    return own == null ? commandLine : Choices.labelled(Solutions.class, own);
  }

  private static String readOption(String key, JsonValue value) {
    return switch (key) {
      case "method" -> Choices.read(key, value, Method.class).label();
      case "backend" -> Choices.read(key, value, Backend.class).label();
      case "solutions" -> Choices.read("choice", value, Solutions.class).label();
      case "max_iterations" -> Long.toString(value.integer(0, Integer.MAX_VALUE));
      default -> Parameter.spell(value.number());
    };
  }

  private static Settings set(Settings settings, String key, String value) {
    return switch (key) {
      case "method" -> settings.withMethod(Choices.labelled(Method.class, value));
      case "backend" -> settings.withBackend(Choices.labelled(Backend.class, value));
      case "tolerance" -> settings.withTolerance(Double.parseDouble(value));
      case "max_iterations" -> settings.withMaxIterations(Integer.parseInt(value));
      case "time_limit" -> settings.withTimeLimit(timeLimit(Double.parseDouble(value)));
      default -> settings;
    };
  }

  private static Duration timeLimit(double seconds) {
    if (seconds <= 0) {
      throw new IllegalArgumentException("time_limit is " + seconds + "; it must be positive.");
    }
    return Duration.ofNanos((long) Math.ceil(seconds * 1e9));
  }

  private double number(String key, double otherwise) {
    String value = options.get(key);
    return value == null ? otherwise : Double.parseDouble(value);
  }
}
