package org.qsdp.job.report.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as a person reads them. One that is not finite is a dash. */
public final class Figures {
  public static final String NONE = "-";

  private Figures() {}

  public static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** Such as "1 instance" and "1,200 instances". */
  public static String count(long count, String one, String many) {
    return count(count) + " " + (count == 1 ? one : many);
  }

  /** An empty string for 0, which a template takes as false. */
  public static String countOrEmpty(long count) {
    return count == 0 ? "" : count(count);
  }

  /** Three significant digits, with an exponent only where the number is very small or large. */
  public static String number(double value) {
    return significant(value, 3);
  }

  /** The same with so many digits. */
  public static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(rounded.doubleValue());
    if (size == 0 || (size >= 1e-4 && size < 1e7)) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  public static String decimals(double value, int places) {
    return Double.isFinite(value) ? String.format(Locale.ROOT, "%." + places + "f", value) : NONE;
  }

  public static String duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return NONE;
    }
    if (seconds == 0 || (seconds >= 0.9995 && seconds < 120)) {
      return number(seconds) + " s";
    }
    if (seconds < 1) {
      return seconds < 0.9995e-3 ? number(seconds * 1e6) + " µs" : number(seconds * 1e3) + " ms";
    }
    return seconds < 7200 ? number(seconds / 60) + " min" : number(seconds / 3600) + " h";
  }

  /** A share of a whole, such as "12.5%". */
  public static String percent(double part, double whole) {
    return decimals(whole > 0 ? 100 * part / whole : 0, 1) + "%";
  }

  /** A position in a drawing, to a tenth of a pixel. */
  public static String pixels(double position) {
    long tenths = Math.round(position * 10);
    return tenths % 10 == 0 ? Long.toString(tenths / 10) : Double.toString(tenths / 10.0);
  }
}
