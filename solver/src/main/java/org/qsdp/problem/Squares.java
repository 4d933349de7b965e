package org.qsdp.problem;

/** Checks on the square arrays that callers pass in. */
final class Squares {
  private Squares() {}

  static void requireSquare(String name, double[][] rows) {
    if (rows.length == 0) {
      throw new InvalidProblemException(name + " is empty.");
    }
    for (int i = 0; i < rows.length; i++) {
      if (rows[i].length != rows.length) {
        throw new InvalidProblemException(
            "%s is not square: it has %s rows, and row %s has %s entries."
                .formatted(name, rows.length, i + 1, rows[i].length));
      }
    }
  }

  /** The mean of an entry and its mirror image. Equal entries keep their bits. */
  static double mean(double entry, double mirror) {
    return entry == mirror ? entry : entry / 2 + mirror / 2;
  }

  /** The same where NaN means "not given", so that one triangle is enough. */
  static double merge(double entry, double mirror) {
    if (Double.isNaN(entry)) {
      return mirror;
    }
    return Double.isNaN(mirror) ? entry : mean(entry, mirror);
  }
}
