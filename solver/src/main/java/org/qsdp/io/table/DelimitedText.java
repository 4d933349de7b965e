package org.qsdp.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Place;
import org.qsdp.io.bytes.ByteBudget;
import org.qsdp.io.bytes.ByteCursor;
import org.qsdp.io.bytes.DecodedText;
import org.qsdp.io.cell.Row;

/** A CSV, TSV or space-separated file, as one sheet that can be read once. */
final class DelimitedText implements Sheets {
  /** Enough to reach past the header of the largest matrix. */
  private static final int SAMPLE_BYTES = 1 << 19;

  private final InputStream text;
  private final Place place;
  private final ByteBudget allowance;
  private @Nullable RowSplitter splitter;

  DelimitedText(DecodedText text, Place place) {
    this.place = place;
    this.allowance = new ByteBudget(place);
    this.text = allowance.meter(text);
  }

  @Override
  public int count() {
    return 1;
  }

  @Override
  public String name(int sheet) {
    return "";
  }

  @Override
  public List<String> warnings() {
    return List.of();
  }

  @Override
  public boolean splitsAtSpaces() {
    return splitter != null && splitter.separator() == RowSplitter.SPACES;
  }

  @Override
  public Row open(int sheet) throws IOException {
    byte[] sample = text.readNBytes(SAMPLE_BYTES);
    Dialect dialect = Dialect.of(sample);
    ByteCursor cursor = new ByteCursor(sample, text);
    if (Dialect.declaresSeparator(sample)) {
      cursor.skipLine();
    }
    splitter = new RowSplitter(cursor, dialect.separator());
    return new Row(place, dialect.style());
  }

  @Override
  public boolean next(Row row) throws IOException {
    boolean found = Objects.requireNonNull(splitter).next(row);
    if (found) {
      allowance.earn(row, 1);
    }
    return found;
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
