package org.qsdp.io.bytes;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.qsdp.io.Place;
import org.qsdp.io.cell.Row;

/**
 * Stops a file that unpacks without end. Reading spends the allowance and each value that is found
 * earns some back, so the bytes read stay in proportion to the values, which admission limits.
 */
public final class ByteBudget {
  private static final int MOST_MIB = 16;
  private static final long MOST = (long) MOST_MIB << 20;

  /** Several times what a padded, full-precision number takes. */
  private static final int BYTES_PER_VALUE = 96;

  public static final int SPREADSHEET_ROWS = 1 << 20;

  private final Place place;
  private long bytes = MOST;
  private long blankRows;

  public ByteBudget(Place place) {
    this.place = place;
  }

  public void earn(long values) {
    bytes = Math.min(MOST, bytes + BYTES_PER_VALUE * values);
  }

  /**
   * A row earns by its cells. So do as many blank rows as a spreadsheet has, since some save all.
   */
  public void earn(Row row, int weight) {
    if (row.width() > 0) {
      earn((long) weight * (row.filled() + row.cells() / 16));
    } else if (blankRows++ < SPREADSHEET_ROWS) {
      earn(3);
    }
  }

  public InputStream meter(InputStream content) {
    return new FilterInputStream(content) {
      @Override
      public int read() throws IOException {
        spend(1);
        return in.read();
      }

      @Override
      public int read(byte[] buffer, int from, int length) throws IOException {
        int count = in.read(buffer, from, length);
        spend(Math.max(count, 0));
        return count;
      }
    };
  }

  private void spend(int count) {
    bytes -= count;
    if (bytes < 0) {
      throw place.tooLarge(
          "The file holds over "
              + MOST_MIB
              + " MiB of text that is not data, such as blank space or a line without end.");
    }
  }
}
