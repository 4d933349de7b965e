package org.qsdp.io;

import static org.qsdp.io.InputException.quote;

/** A file, or a sheet of one, and the way that messages point into it. */
public record Place(String text, boolean sheet) {
  public Place(String fileName) {
    this(fileName, false);
  }

  public Place inSheet(String name) {
    return new Place(text + ", sheet " + quote(name), true);
  }

  public Place line(long line) {
    return new Place(text + ", " + lineName(line), sheet);
  }

  /** A cell, by its column's label where it has one. Columns count from 0. */
  public Place cell(long line, int column, String label) {
    String named = label.isEmpty() ? "" : ", column " + quote(label);
    if (sheet) {
      return new Place(text + ", cell " + letters(column) + line + named, true);
    }
    return new Place(line(line).text + (label.isEmpty() ? ", column " + (column + 1) : named));
  }

  String lineName(long line) {
    return (sheet ? "row " : "line ") + line;
  }

  public String says(String cause) {
    return text + ": " + cause;
  }

  public InputException invalid(String cause) {
    return InputException.invalid(says(cause));
  }

  public InputException tooLarge(String cause) {
    return InputException.tooLarge(says(cause));
  }

  private static String letters(int column) {
    return (column < 26 ? "" : letters(column / 26 - 1)) + (char) ('A' + column % 26);
  }
}
