package org.qsdp.option;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The values that were given for some options. They are kept as text, so that they can travel to an
 * executor whatever their types.
 *
 * @param texts the texts of each option that was given, by its key
 */
public record OptionValues(Map<String, List<String>> texts) implements Serializable {
  /** No option is given. */
  public static final OptionValues NONE = new OptionValues(Map.of());

  /** Takes a copy of the texts. */
  public OptionValues {
    texts = Collections.unmodifiableMap(new TreeMap<>(texts));
  }

  /**
   * Reads options by name, as SQL and Python give them. A name is a key or an argument. The values
   * of a repeatable option are separated by line feeds.
   *
   * @throws IllegalArgumentException if a name is unknown or given twice, or a value is not allowed
   */
  public static OptionValues parse(Map<String, String> named, List<Option<?>> known) {
    OptionValues values = NONE;
    for (Map.Entry<String, String> entry : new TreeMap<>(named).entrySet()) {
      String key =
          entry.getKey().substring(entry.getKey().startsWith("--") ? 2 : 0).replace('-', '_');
      Option<?> option = named(key, known);
      if (values.has(option)) {
        throw new IllegalArgumentException("The option " + option + " is given twice.");
      }
      for (String text : entry.getValue().split("\n", option.isRepeatable() ? -1 : 1)) {
        Object value = option.parse(key, text);
        boolean opposite = !key.equals(option.key());
        values = values.with(option, opposite ? String.valueOf(value.equals(false)) : text);
      }
    }
    return values;
  }

  /**
   * These values with one more. It replaces an earlier one, unless the option is repeatable.
   *
   * @throws IllegalArgumentException if the text is no allowed value
   */
  public OptionValues with(Option<?> option, String text) {
    option.parse(option.argument(), text);
    List<String> all = new ArrayList<>(option.isRepeatable() ? textsOf(option) : List.of());
    all.add(text);
    return and(new OptionValues(Map.of(option.key(), List.copyOf(all))));
  }

  /** These values and the others, which win where both give an option. */
  public OptionValues and(OptionValues others) {
    Map<String, List<String>> both = new TreeMap<>(texts);
    both.putAll(others.texts);
    return new OptionValues(both);
  }

  /** These values, less those of the options with these keys. */
  public OptionValues without(Iterable<String> keys) {
    Map<String, List<String>> rest = new TreeMap<>(texts);
    keys.forEach(rest::remove);
    return new OptionValues(rest);
  }

  /** Whether the option was given. A default does not count. */
  public boolean has(Option<?> option) {
    return texts.containsKey(option.key());
  }

  /** The value that was given, or else the default, if there is one. */
  public <T> Optional<T> find(Option<T> option) {
    return has(option) ? Optional.of(all(option).get(0)) : option.fallback();
  }

  /** The value of an option that has a default or is known to be given. */
  public <T> T get(Option<T> option) {
    return find(option).orElseThrow();
  }

  /** Every value that was given for the option, in order. */
  public <T> List<T> all(Option<T> option) {
    return textsOf(option).stream().map(text -> option.parse(option.argument(), text)).toList();
  }

  /** The settings of run.json: each option in force, by its argument. A false flag is left out. */
  public Map<String, String> byArgument(List<Option<?>> options) {
    Map<String, String> named = new LinkedHashMap<>();
    for (Option<?> option : options) {
      List<?> values = has(option) ? all(option) : option.fallback().stream().toList();
      if (!values.isEmpty() && !values.equals(List.of(false))) {
        named.put(
            option.argument(), values.stream().map(Spelling::of).collect(Collectors.joining(" ")));
      }
    }
    return named;
  }

  private List<String> textsOf(Option<?> option) {
    return texts.getOrDefault(option.key(), List.of());
  }

  private static Option<?> named(String key, List<Option<?>> known) {
    for (Option<?> option : known) {
      if (option.keys().contains(key)) {
        return option;
      }
    }
    throw new IllegalArgumentException(
        known.stream()
            .map(Option::key)
            .collect(
                Collectors.joining(
                    ", ", "The option \"" + key + "\" is unknown. The options are ", ".")));
  }
}
