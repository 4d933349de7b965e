package org.qsdp.job.table;

import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import org.qsdp.io.InputException;
import org.qsdp.job.table.date.DateSpelling;

/** A cursor over the rows of a text file, a workbook or a Parquet table. A header is a row. */
public interface Table extends Closeable {
  /** The file's name, for messages. */
  String name();

  /** Moves to the next sheet. Anything but a workbook has one. */
  boolean nextSheet() throws IOException;

  /** Empty for anything but a workbook. */
  String sheetName();

  /** Moves to the sheet's next row that is not blank. */
  boolean nextRow() throws IOException;

  /** The number of cells up to the last filled one. Those beyond read as empty. */
  int width();

  /** The cell without the space around it. A date reads in ISO form. */
  String text(int column);

  /** Whether the cell is empty or spells a missing value. */
  boolean isUnknown(int column);

  /** Whether the cell holds or spells a number. */
  boolean isNumber(int column);

  /** NaN where it is unknown. Other text is an {@link InputException}. */
  double number(int column, String columnName);

  /** The file and the row, as a message starts. */
  String place();

  /** What had to be assumed in order to read the file. */
  List<String> warnings();

  /** Day 0 of the plain numbers that stand for dates. */
  default LocalDate serialOrigin() {
    return DateSpelling.SERIAL_ORIGIN;
  }

  /** Whether the column's values come from the names of folders, such as {@code year=2024}. */
  default boolean isPartition(int column) {
    return false;
  }

  /** Refuses the current row if it has a formula whose value was never saved. */
  default void requireCalculated() {}

  /** The current row's cells, up to the last filled one. */
  default List<String> texts() {
    return IntStream.range(0, width()).mapToObj(this::text).toList();
  }

  /** A refusal that names the file and the current row. */
  default InputException error(String cause) {
    return InputException.invalid(place() + ": " + cause);
  }
}
