package org.qsdp.job.sweep;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.qsdp.io.InputException;
import org.qsdp.io.json.JsonValue;

/** Constants by the labels that a sweep file gives them, such as {@code short-step}. */
final class Choices {
  private Choices() {}

  static <E extends Enum<E>> E read(String meaning, JsonValue value, Class<E> type) {
    if (!labels(type).contains(value.text())) {
      throw value.error(
          "The %s %s is unknown. Use one of: %s."
              .formatted(
                  meaning, InputException.quote(value.text()), String.join(", ", labels(type))));
    }
    return labelled(type, value.text());
  }

  static <E extends Enum<E>> E labelled(Class<E> type, String label) {
    return Enum.valueOf(type, label.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  private static <E extends Enum<E>> List<String> labels(Class<E> type) {
    return Stream.of(type.getEnumConstants())
        .map(constant -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'))
        .toList();
  }
}
