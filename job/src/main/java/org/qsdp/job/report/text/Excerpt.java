package org.qsdp.job.report.text;

import org.qsdp.job.Terminal;

/** Users' text at a bounded length, with control characters spelled out. */
public final class Excerpt {
  private static final int NAME = 120;

  private Excerpt() {}

  /** An id, a label or a tag. */
  public static String name(String text) {
    return of(text, NAME);
  }

  /** Cuts the middle out, because ids and paths that begin alike differ at the end. */
  public static String of(String text, int most) {
    return cut(Terminal.line(cut(text, most)), most);
  }

  private static String cut(String text, int most) {
    if (text.codePointCount(0, text.length()) <= most) {
      return text;
    }
    int tail = most / 3;
    return text.substring(0, text.offsetByCodePoints(0, most - tail - 1))
        + "…"
        + text.substring(text.offsetByCodePoints(text.length(), -tail));
  }
}
