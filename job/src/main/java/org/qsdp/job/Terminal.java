package org.qsdp.job;

import java.util.Locale;
import java.util.regex.Pattern;

/** Makes users' text safe to print. */
public final class Terminal {
  private static final int LONGEST_LINE = 1000;
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069]");

  private Terminal() {}

  /** The text as one line of bounded length, with control characters spelled out. */
  public static String line(String text) {
    String cut = text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "..." : text;
    return CONTROL
        .matcher(cut.strip())
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
  }
}
