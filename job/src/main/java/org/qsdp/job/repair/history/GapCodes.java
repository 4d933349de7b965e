package org.qsdp.job.repair.history;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.qsdp.io.InputException;
import org.qsdp.io.cell.CellGrammar;
import org.qsdp.job.table.Table;

/**
 * Reads cells with the user's own codes for a gap. A code that is a number matches by its value.
 */
final class GapCodes {
  private final Set<String> texts = new HashSet<>();
  private final double[] numbers;

  GapCodes(List<String> codes) {
    codes.forEach(code -> texts.add(code.strip().toLowerCase(Locale.ROOT)));
    numbers =
        texts.stream().mapToDouble(CellGrammar::number).filter(x -> !Double.isNaN(x)).toArray();
  }

  /** Whether the cell is empty, spells a missing value, or holds a code. */
  boolean isGap(Table table, int column) {
    return table.isUnknown(column)
        || isSpelledCode(table, column)
        || (numbers.length > 0 && isCode(CellGrammar.number(table.text(column))));
  }

  /**
   * The cell's number, or NaN for a gap.
   *
   * @throws InputException if it holds anything else, or is not finite
   */
  double number(Table table, int column, String columnName) {
    if (!texts.isEmpty() && !table.isNumber(column) && isSpelledCode(table, column)) {
      return Double.NaN;
    }
    double value;
    try {
      value = table.number(column, columnName);
    } catch (InputException refusal) {
      throw table.isNumber(column) || table.text(column).isEmpty()
          ? refusal
          : InputException.invalid(
              refusal.getMessage() + " " + advice(table.text(column)), refusal);
    }
    if (isCode(value)) {
      return Double.NaN;
    }
    if (Double.isInfinite(value)) {
      throw table.error(
          "Column \"%s\" holds %s, which is not finite. %s"
              .formatted(columnName, value, advice(table.text(column))));
    }
    return value;
  }

  /** The sentence that tells how to make this text a gap. */
  static String advice(String text) {
    return "If it marks a gap, give --missing %s."
        .formatted(text.matches("[-\\w.]{1,20}") ? text : InputException.quote(text));
  }

  private boolean isSpelledCode(Table table, int column) {
    return !texts.isEmpty() && texts.contains(table.text(column).toLowerCase(Locale.ROOT));
  }

  private boolean isCode(double value) {
    for (double code : numbers) {
      // A Parquet column may hold the code in single precision.
      if (value == code || value == (float) code) {
        return true;
      }
    }
    return false;
  }
}
