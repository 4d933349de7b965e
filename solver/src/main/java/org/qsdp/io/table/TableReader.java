package org.qsdp.io.table;

import java.io.Closeable;
import java.io.IOException;
import java.io.PushbackInputStream;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Place;
import org.qsdp.io.Source;
import org.qsdp.io.bytes.DecodedText;
import org.qsdp.io.bytes.UnpackedSizeCheck;
import org.qsdp.io.cell.Row;

/**
 * Streams the rows of a table, whether it is delimited text or a workbook: {@link #nextSheet}, then
 * {@link #nextRow} and {@link #row}. Content that cannot be read is an {@code InputException}.
 */
public final class TableReader implements Closeable {
  /** More rows than any matrix has. A table of prices may go on, unless it never ends. */
  private static final int MANY_ROWS = 50_000;

  private final Source source;
  private final Sheets sheets;
  private long rows;
  private int sheet = -1;
  private @Nullable Row row;
  private boolean rowIsWaiting;
  private int emptyRows;

  private TableReader(Source source, Sheets sheets) {
    this.source = source;
    this.sheets = sheets;
  }

  /** Opens a workbook or a text table; the content decides which it is. */
  public static TableReader open(Source source) throws IOException {
    Place place = new Place(source.name());
    PushbackInputStream stored = DecodedText.peekable(source.open());
    try {
      String head = DecodedText.head(stored);
      if (head.startsWith(DecodedText.ZIP)) {
        return new TableReader(source, Workbook.open(stored, place));
      }
      if (head.startsWith(DecodedText.OLD_EXCEL)) {
        throw place.invalid(
            "This workbook is in the old .xls format or has a password. Save it as plain .xlsx.");
      }
      if (source.name().toLowerCase(Locale.ROOT).endsWith(".xlsx")) {
        throw place.invalid("This is not an xlsx workbook. If it is text, name it .csv.");
      }
      return new TableReader(source, new DelimitedText(DecodedText.of(stored, place), place));
    } catch (IOException | RuntimeException e) {
      stored.close();
      throw e;
    }
  }

  /** Moves to the next sheet that is neither empty nor hidden. A text file is one sheet. */
  public boolean nextSheet() throws IOException {
    while (sheet + 1 < sheets.count()) {
      rowIsWaiting = false;
      row = sheets.open(++sheet);
      rowIsWaiting = nextRow();
      if (rowIsWaiting) {
        return true;
      }
    }
    return false;
  }

  /** The name of the current sheet; empty for a text file. */
  public String sheetName() {
    return sheets.name(sheet);
  }

  /** Moves to the next row that is not blank. */
  public boolean nextRow() throws IOException {
    if (rowIsWaiting) {
      rowIsWaiting = false;
      return true;
    }
    emptyRows = 0;
    while (sheets.next(row())) {
      if (row().width() > 0) {
        if (++rows == MANY_ROWS && sheets instanceof DelimitedText) {
          UnpackedSizeCheck.requireModerate(source);
        }
        return true;
      }
      emptyRows += row().cells() > 1 ? 1 : 0;
    }
    return false;
  }

  /** The current row. Within a sheet it is always the same object. */
  public Row row() {
    return Objects.requireNonNull(row, "nextSheet comes first");
  }

  /** What was passed over, or had to be assumed about the text that was read so far. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(sheets.warnings());
    if (row != null && row.usedCodePage()) {
      String guess =
          "The file is not UTF-8 and was read as Windows-1252. If names look wrong, save it as"
              + " UTF-8.";
      warnings.add(row.place().says(guess));
    }
    return warnings;
  }

  public boolean splitsAtSpaces() {
    return sheets.splitsAtSpaces();
  }

  /** The lines of nothing but separators that the last {@link #nextRow} passed over. */
  public int emptyRowsPassed() {
    return emptyRows;
  }

  /** Day 0 of plain numbers that are dates: 1904-01-01 in a 1904 workbook, else 1899-12-30. */
  public LocalDate serialOrigin() {
    return sheets.serialOrigin();
  }

  /** The sheets that are not hidden, empty ones included. */
  public int sheetCount() {
    return sheets.count();
  }

  /** Lets {@link #nextSheet} start again from the first sheet of a workbook. */
  public void rewind() {
    sheet = -1;
  }

  @Override
  public void close() throws IOException {
    sheets.close();
  }
}
