package org.qsdp.io.table;

import java.io.Closeable;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.qsdp.io.cell.Row;

/** The sheets of a table file, in one format. */
interface Sheets extends Closeable {
  /** Day 0 of serial dates from March 1900 on: Excel counts a 29 February 1900. */
  LocalDate USUAL_SERIAL_ORIGIN = LocalDate.of(1899, 12, 30);

  /** The day that the number 0 stands for, where numbers are dates. */
  default LocalDate serialOrigin() {
    return USUAL_SERIAL_ORIGIN;
  }

  /** The number of sheets, empty ones included. */
  int count();

  String name(int sheet);

  /** What the file holds that is not among these sheets. */
  List<String> warnings();

  /** Whether each word of a title is a cell of its own. */
  boolean splitsAtSpaces();

  /** Starts a sheet, and returns the row that {@link #next} fills. */
  Row open(int sheet) throws IOException;

  /** Reads a row of the open sheet, which may be blank; false at its end. */
  boolean next(Row row) throws IOException;
}
