package org.qsdp.job.input.parquet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Place;
import org.qsdp.io.Source;
import org.qsdp.io.bytes.UnpackedSizeCheck;
import org.qsdp.io.cell.NumberStyle;
import org.qsdp.io.cell.Row;
import org.qsdp.io.table.Sheets;
import org.qsdp.job.parquet.ParquetFile;

/** The files of a flat table as one sheet, whose first row holds the names of the columns. */
final class ParquetSheet implements Sheets {
  /** A row's offset has the number of its file above these bits, and its own number in them. */
  private static final int ROW_BITS = 40;

  private final Place place;
  private final List<Map.Entry<String, String>> parts;
  private final Function<String, Source> files;
  private List<String> header = List.of();
  private @Nullable FlatFile file;
  private int part;
  private long rowInPart;

  /** The number of the next row. The header is row 0. */
  private long line;

  ParquetSheet(Place place, List<Map.Entry<String, String>> parts, Function<String, Source> files) {
    this.place = place;
    this.parts = parts;
    this.files = files;
  }

  @Override
  public Row open(int sheet) throws IOException {
    header = List.of();
    header = openPart(0).header();
    line = 0;
    return new Row(place, new NumberStyle(false));
  }

  private FlatFile openPart(int number) throws IOException {
    Source source = files.apply(parts.get(number).getKey());
    ParquetFile parquet = ParquetFile.open(source);
    // A few bytes can stand for billions of equal rows. A true row takes about a number's room.
    double rows = IntStream.range(0, parquet.rowGroups()).mapToDouble(parquet::rows).sum();
    UnpackedSizeCheck.requireModerate(
        place,
        source.size(),
        rows * Math.max(Double.BYTES, parquet.schema().getFieldCount()),
        rows);
    FlatFile opened = new FlatFile(parquet, parts.get(number).getValue());
    if (!header.isEmpty() && !opened.header().equals(header)) {
      throw place.invalid("The part " + source.name() + " has other columns than the first.");
    }
    file = opened;
    part = number;
    rowInPart = 0;
    return opened;
  }

  @Override
  public boolean next(Row row) throws IOException {
    if (line == 0) {
      row.start(line++, 0);
      header.forEach(name -> row.add(name, Row.Type.TEXT));
      return true;
    }
    while (true) {
      row.start(line, ((long) part << ROW_BITS) + rowInPart + 1);
      if (requireNonNull(file).read(rowInPart, row)) {
        rowInPart++;
        line++;
        return true;
      }
      if (part + 1 == parts.size()) {
        return false;
      }
      openPart(part + 1);
    }
  }

  @Override
  public void seek(long offset, long newLine) throws IOException {
    openPart((int) (offset >>> ROW_BITS));
    rowInPart = offset % (1L << ROW_BITS) - 1;
    line = newLine;
  }

  @Override
  public void close() {}
}
