package org.qsdp.job;

import java.io.Console;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** The terminal: whether there is one, and how to print users' text on it safely. */
public final class Terminal {
  private static final int LONGEST_LINE = 1000;
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028-\\u202E\\u2066-\\u2069]");

  private Terminal() {}

  /** Whether a person is watching, so that a line can be rewritten in place. */
  public static boolean isPresent() {
    return !"dumb".equals(System.getenv("TERM"))
        && Optional.ofNullable(System.console()).filter(Terminal::isTerminal).isPresent();
  }

  /** From Java 22 on there may be a console without a terminal, and a method that says so. */
  private static boolean isTerminal(Console console) {
    try {
      return (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }

  /** The text as one line of bounded length, with control characters spelled out. */
  public static String line(String text) {
    String cut = text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "..." : text;
    return CONTROL
        .matcher(cut.strip())
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04x", (int) found.group().charAt(0)));
  }
}
