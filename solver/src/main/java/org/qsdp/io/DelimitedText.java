package org.qsdp.io;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A CSV, TSV or space-separated file, as one sheet that can be read once. */
final class DelimitedText implements Sheets {
  /** Enough to reach past the header of the largest matrix. */
  private static final int SAMPLE_BYTES = 1 << 19;

  private final InputStream text;
  private final Place place;
  private final Allowance allowance;
  private @Nullable Splitter splitter;

  DelimitedText(Text text, Place place) {
    this.place = place;
    this.allowance = new Allowance(place);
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
    return splitter != null && splitter.separator() == Splitter.SPACES;
  }

  @Override
  public Row open(int sheet) throws IOException {
    byte[] sample = text.readNBytes(SAMPLE_BYTES);
    Dialect dialect = Dialect.of(sample);
    ByteCursor cursor = new ByteCursor(sample, text);
    if (Dialect.declaresSeparator(sample)) {
      cursor.skipLine();
    }
    splitter = new Splitter(cursor, dialect.separator());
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
