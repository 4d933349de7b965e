package org.qsdp.job.sweep;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.qsdp.generate.NcmFamily;
import org.qsdp.io.NcmDefaults;
import org.qsdp.io.json.JsonValue;

/** A parameter of a family. Its values are kept as they are spelled in ids and tags. */
enum Parameter {
  M,
  L,
  ALPHA,
  CONDITION,
  MIN_EIGENVALUE,
  LOWER,
  UPPER;

  /** The value of a count that follows the order of the problem. */
  static final String ORDER = "n";

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String read(JsonValue value) {
    if (this == M || this == L) {
      boolean order = value.isText() && value.text().equals(ORDER);
      return order ? ORDER : Long.toString(value.integer(0, Integer.MAX_VALUE));
    }
    double number = value.number();
    String missedRange =
        switch (this) {
          case ALPHA -> number >= 0 && number <= 1 ? "" : "lie in [0, 1]";
          case CONDITION -> number >= 1 ? "" : "be 1 or more";
          case MIN_EIGENVALUE -> number >= 0 && number < 1 ? "" : "lie in [0, 1)";
          default -> "";
        };
    if (!missedRange.isEmpty()) {
      throw value.error(key() + " is " + number + "; it must " + missedRange + ".");
    }
    return spell(number);
  }

  /** The value where the file gives none. */
  Optional<String> fallback(NcmDefaults commandLine) {
    return switch (this) {
      case M -> Optional.of("0");
      case L -> Optional.of(ORDER);
      case ALPHA -> Optional.of(spell(NcmFamily.DEFAULT_ALPHA));
      case CONDITION -> Optional.of(spell(NcmFamily.DEFAULT_CONDITION));
      case MIN_EIGENVALUE -> spell(commandLine.minEigenvalue());
      case LOWER -> spell(commandLine.lower());
      case UPPER -> spell(commandLine.upper());
    };
  }

  /** One spelling for each number, which reads back exactly: 100, 0.5, 1e-6. */
  static String spell(double value) {
    BigDecimal exact = BigDecimal.valueOf(value).stripTrailingZeros();
    int exponent = exact.precision() - exact.scale() - 1;
    return exponent >= -4 && exponent < 7
        ? exact.toPlainString()
        : exact.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  private static Optional<String> spell(OptionalDouble value) {
    return value.isPresent() ? Optional.of(spell(value.getAsDouble())) : Optional.empty();
  }
}
