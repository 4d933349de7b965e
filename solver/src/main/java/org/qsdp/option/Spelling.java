package org.qsdp.option;

import java.math.BigDecimal;
import java.util.Locale;

/** How the values of options are written. Every spelling reads back as the same value. */
public final class Spelling {
  /** Numbers from 1e-4 up to 1e7 have no exponent. The ids of sweeps depend on this range. */
  private static final int LEAST_PLAIN_EXPONENT = -4;

  private static final int MOST_PLAIN_EXPONENT = 6;

  private Spelling() {}

  /** As in run.json: a constant like {@code short-step}, and anything else as Java prints it. */
  public static String of(Object value) {
    return value instanceof Enum<?> constant
        ? constant.name().toLowerCase(Locale.ROOT).replace('_', '-')
        : value.toString();
  }

  /** As in ids and help: the same, but with numbers as a person writes them: 100, 0.5, 1e-6. */
  public static String shortest(Object value) {
    if (!(value instanceof Double number) || !Double.isFinite(number)) {
      return of(value);
    }
    BigDecimal exact = BigDecimal.valueOf(number).stripTrailingZeros();
    int exponent = exact.precision() - exact.scale() - 1;
    return exponent >= LEAST_PLAIN_EXPONENT && exponent <= MOST_PLAIN_EXPONENT
        ? exact.toPlainString()
        : exact.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
