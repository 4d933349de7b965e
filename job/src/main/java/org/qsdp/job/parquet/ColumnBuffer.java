package org.qsdp.job.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/**
 * One leaf column of a row group, in plain, uncompressed pages. Parquet's own column writer takes
 * one value a call, which for a matrix costs a good part of solving it; this takes a whole list.
 *
 * <p>The column's field is optional, and is either a value or a list with one level of nesting.
 */
public final class ColumnBuffer {
  private static final int PAGE_BYTES = 1 << 20;
  private static final int NULL = 0;
  private static final int EMPTY_LIST = 1;

  private record Encoded(int count, BytesInput bytes) {}

  private final ColumnDescriptor column;
  private final List<Encoded> pages = new ArrayList<>();
  private Levels repetitions = new Levels();
  private Levels definitions = new Levels();
  private Chunks values = new Chunks();
  private int count;
  private long pageBytes;

  ColumnBuffer(ColumnDescriptor column) {
    this.column = column;
  }

  /** A row in which the field is null. */
  public void addNull() {
    levels(0, NULL, 1);
  }

  /** A row with one value, which the caller puts next. */
  public ColumnBuffer addValue() {
    levels(0, column.getMaxDefinitionLevel(), 1);
    return this;
  }

  /** A row with a list of this many values, which the caller puts next. */
  public ColumnBuffer addList(int size) {
    levels(0, size == 0 ? EMPTY_LIST : column.getMaxDefinitionLevel(), 1);
    levels(1, column.getMaxDefinitionLevel(), Math.max(0, size - 1));
    return this;
  }

  /** One element of a list whose elements may be null. The caller puts it next if it is not. */
  public void addElement(int index, boolean present) {
    levels(Math.min(index, 1), column.getMaxDefinitionLevel() - (present ? 0 : 1), 1);
  }

  public void putInt(int value) {
    values.room(Integer.BYTES).putInt(value);
  }

  public void putLong(long value) {
    values.room(Long.BYTES).putLong(value);
  }

  public void putDouble(double value) {
    values.room(Double.BYTES).putDouble(value);
  }

  public void putDoubles(double[] list) {
    values.put(list);
  }

  public void putFloats(float[] list) {
    ByteBuffer out = values.room(list.length * Float.BYTES);
    out.asFloatBuffer().put(list);
    out.position(out.position() + list.length * Float.BYTES);
  }

  public void putText(String value) {
    byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
    values.room(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
  }

  /** Ends a row, and returns the bytes that the buffer now holds. */
  long endRow() {
    if (values.size() >= PAGE_BYTES) {
      endPage();
    }
    return pageBytes + values.size();
  }

  /** Writes the column chunk and empties the buffer. */
  @SuppressWarnings("deprecation") // The other overloads build page indexes from the statistics.
  void flush(ParquetFileWriter file) throws IOException {
    endPage();
    Statistics<?> none = Statistics.getBuilderForReading(column.getPrimitiveType()).build();
    long total = pages.stream().mapToLong(Encoded::count).sum();
    file.startColumn(column, total, CompressionCodecName.UNCOMPRESSED);
    for (Encoded page : pages) {
      int size = Math.toIntExact(page.bytes.size());
      file.writeDataPage(
          page.count, size, page.bytes, none, Encoding.RLE, Encoding.RLE, Encoding.PLAIN);
    }
    file.endColumn();
    pages.clear();
    pageBytes = 0;
  }

  private void levels(int repetition, int definition, int times) {
    repetitions.add(repetition, times);
    definitions.add(definition, times);
    count += times;
  }

  private void endPage() {
    if (count > 0) {
      BytesInput nesting =
          column.getMaxRepetitionLevel() > 0 ? repetitions.bytes() : BytesInput.empty();
      pages.add(
          new Encoded(count, BytesInput.concat(nesting, definitions.bytes(), values.bytes())));
      pageBytes += values.size();
      repetitions = new Levels();
      definitions = new Levels();
      values = new Chunks();
      count = 0;
    }
  }
}
