package org.qsdp.io.table;

import static org.qsdp.io.bytes.ByteCursor.END;

import java.io.IOException;
import org.qsdp.io.bytes.ByteCursor;
import org.qsdp.io.cell.Row;

/**
 * Splits delimited text into rows, with the quoting of RFC 4180. CSV libraries make a string of
 * every cell and have no notion of a run of spaces; this fills one reused {@link Row}.
 */
record RowSplitter(ByteCursor text, char separator) {
  /** The separator that stands for any run of spaces and tabs. */
  static final char SPACES = ' ';

  /** Reads one row, which may be blank; false at the end of the text. */
  boolean next(Row row) throws IOException {
    if (text.peek() == END) {
      return false;
    }
    row.start(text.line());
    int c;
    do {
      c = afterPadding();
      if (separator == SPACES && (c == '\n' || c == END)) {
        break;
      }
      if (c == '"') {
        c = readQuoted(row);
      }
      for (; !endsCell(c); c = text.read()) {
        if (c == 0) {
          throw row.error("This is not text: it holds a zero byte.");
        }
        row.append(c);
      }
      row.endCell(Row.Type.TEXT);
    } while (c != '\n' && c != END);
    return true;
  }

  private boolean endsCell(int c) {
    return c == separator || c == '\n' || c == END || (c == '\t' && separator == SPACES);
  }

  private int afterPadding() throws IOException {
    int c = text.read();
    while (c == ' ' || (c == '\t' && separator != '\t')) {
      c = text.read();
    }
    return c;
  }

  /** Reads up to the closing quote, and returns the byte after it. */
  private int readQuoted(Row row) throws IOException {
    while (true) {
      int c = text.read();
      if (c == END) {
        throw row.error("A quotation mark opens here and is never closed.");
      }
      if (c == '"') {
        c = text.read();
        if (c != '"') {
          return c;
        }
      }
      row.append(c);
    }
  }
}
