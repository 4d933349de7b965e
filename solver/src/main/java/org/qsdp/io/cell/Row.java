package org.qsdp.io.cell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.qsdp.io.InputException.quote;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.qsdp.io.InputException;
import org.qsdp.io.Place;

/**
 * The current row of a sheet. Its cells stay bytes until they are asked for, and the next row
 * overwrites them. Columns count from 0, and those past the end are empty.
 */
public final class Row {
  /** What a workbook says that a cell is. Every cell of a text file is {@code TEXT}. */
  public enum Type {
    TEXT,
    NUMBER,
    DATE
  }

  private static final int MOST_CELLS = 1 << 17;

  private final Place place;
  private final NumberStyle style;
  private byte[] bytes = new byte[256];
  private int length;

  /** Cell c is bytes[starts[c]] up to bytes[starts[c + 1]]. */
  private int[] starts = new int[33];

  private Type[] types = new Type[32];
  private int cells;
  private int width;
  private int filled;
  private long line;
  private boolean codePage;

  public Row(Place place, NumberStyle style) {
    this.place = place;
    this.style = style;
  }

  /** The number of cells up to the last one that is not empty. */
  public int width() {
    return width;
  }

  /** The line of the file or the row of the sheet, from 1. */
  public long line() {
    return line;
  }

  public boolean isEmpty(int column) {
    return column >= width || starts[column] == starts[column + 1];
  }

  /** The cell without the space around it, and without a CSV file's guard against formulas. */
  public String text(int column) {
    if (isEmpty(column)) {
      return "";
    }
    codePage |= !CellText.isUtf8(bytes, starts[column], starts[column + 1]);
    String text = CellText.decode(bytes, starts[column], starts[column + 1]);
    return place.sheet() ? text : FormulaGuard.remove(text);
  }

  public List<String> texts() {
    List<String> texts = new ArrayList<>(width);
    for (int column = 0; column < width; column++) {
      texts.add(text(column));
    }
    return texts;
  }

  /** Whether the cell is empty or holds NA, NaN, #N/A, null or the like. */
  public boolean isUnknown(int column) {
    return isEmpty(column)
        || (starts[column + 1] - starts[column] <= CellGrammar.LONGEST_MISSING
            && !Decimal.isDigit(bytes[starts[column + 1] - 1])
            && CellGrammar.isMissing(text(column)));
  }

  public boolean isNumber(int column) {
    return !isEmpty(column) && NumberStyle.isNumber(bytes, starts[column], starts[column + 1]);
  }

  /**
   * The cell's number, which may be infinite; NaN if it is unknown.
   *
   * @param columnName the column's name for a message; may be empty
   * @throws InputException if the cell holds anything else
   */
  public double number(int column, String columnName) {
    double value = numberOrNaN(column);
    if (Double.isNaN(value) && !isUnknown(column)) {
      throw error(column, columnName, whyNoNumber(column));
    }
    return value;
  }

  /** The day in a workbook's date cell, whose {@link #text} is in ISO form. */
  public Optional<LocalDate> date(int column) {
    return !isEmpty(column) && types[column] == Type.DATE
        ? Optional.of(LocalDate.parse(text(column).substring(0, "yyyy-mm-dd".length())))
        : Optional.empty();
  }

  /** An error that names the file and this row. */
  public InputException error(String cause) {
    return place.line(line).invalid(cause);
  }

  /** An error that names the file and a cell of this row. */
  public InputException error(int column, String columnName, String cause) {
    return place.cell(line, column, columnName).invalid(cause);
  }

  public double numberOrNaN(int column) {
    if (isEmpty(column)) {
      return Double.NaN;
    }
    return types[column] == Type.NUMBER
        ? Decimal.parse(bytes, starts[column], starts[column + 1])
        : style.parse(bytes, starts[column], starts[column + 1]);
  }

  public String whyNoNumber(int column) {
    return quote(text(column))
        + (isNumber(column)
            ? " is ambiguous: the file does not show whether a comma marks decimals or thousands."
                + " Save it without thousands separators and with decimal points."
            : " is not a number.");
  }

  /** Lets the style see how this row's numbers are spelled. */
  public void showTo(NumberStyle observer) {
    for (int column = 0; column < width; column++) {
      if (types[column] == Type.TEXT) {
        observer.observe(bytes, starts[column], starts[column + 1]);
      }
    }
  }

  /** Where no sample has shown the decimal mark, a later cell of this row may. */
  public void settleStyle() {
    if (!style.isSettled()) {
      showTo(style);
    }
  }

  public int filled() {
    return filled;
  }

  public Place place() {
    return place;
  }

  /** The number of bytes in all the cells. */
  public int length() {
    return length;
  }

  /** The number of cells, with the empty ones at the end. */
  public int cells() {
    return cells;
  }

  /** Whether any text that was asked for, in any row, was not UTF-8. */
  public boolean usedCodePage() {
    return codePage;
  }

  public void start(long number) {
    line = number;
    length = cells = width = filled = 0;
  }

  public void append(int c) {
    if (length == bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * length);
    }
    bytes[length++] = (byte) c;
  }

  public void add(String text, Type type) {
    for (byte c : text.getBytes(UTF_8)) {
      append(c);
    }
    endCell(type);
  }

  public void endCell(Type type) {
    if (cells == types.length) {
      if (cells == MOST_CELLS) {
        throw place.line(line).tooLarge("The row has over " + MOST_CELLS + " cells.");
      }
      types = Arrays.copyOf(types, 2 * cells);
      starts = Arrays.copyOf(starts, 2 * cells + 1);
    }
    int start = starts[cells];
    if (length > start && (bytes[start] <= ' ' || bytes[length - 1] <= ' ')) {
      length = CellText.trim(bytes, start, length);
    }
    types[cells++] = type;
    starts[cells] = length;
    if (length > start) {
      width = cells;
      filled++;
    }
  }
}
