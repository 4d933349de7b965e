package org.qsdp.job.parquet;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.Util;
import org.apache.parquet.format.converter.ParquetMetadataConverter;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.MessageType;
import org.qsdp.io.InputException;
import org.qsdp.io.Source;
import org.qsdp.job.storage.Failures;

/**
 * A Parquet file's footer, and a way into its columns. Parquet's own reader loads a whole row
 * group, which may be gigabytes; a cursor holds one page. Any number of threads may share this.
 *
 * <p>Damaged content is an {@link InputException}. A failure of the file system is an {@link
 * IOException}, or from a cursor an {@link UncheckedIOException}.
 */
public final class ParquetFile {
  private static final int MAGIC = 0x31524150; // "PAR1"
  private static final int TAIL = 8;
  private static final int LARGEST_FOOTER = 1 << 27;

  private final Source source;
  private final ParquetMetadata footer;

  /** For each chunk, by its offset, the pages that cursors have met, by the rows before them. */
  private final Map<Long, NavigableMap<Long, PageStart>> landmarks = new ConcurrentHashMap<>();

  private ParquetFile(Source source, ParquetMetadata footer) {
    this.source = source;
    this.footer = footer;
  }

  public static ParquetFile open(Source source) throws IOException {
    long size = source.size();
    if (size < 2 * TAIL) {
      throw notParquet(source);
    }
    ByteBuffer tail =
        ByteBuffer.wrap(read(source, size - TAIL, TAIL)).order(ByteOrder.LITTLE_ENDIAN);
    int length = tail.getInt();
    if (tail.getInt() != MAGIC || length <= 0 || length > Math.min(size - TAIL, LARGEST_FOOTER)) {
      throw notParquet(source);
    }
    InputStream footer = new ByteArrayInputStream(read(source, size - TAIL - length, length));
    try {
      return new ParquetFile(
          source,
          new ParquetMetadataConverter().fromParquetMetadata(Util.readFileMetaData(footer)));
    } catch (IOException | RuntimeException damage) {
      throw damaged(source, damage);
    }
  }

  public MessageType schema() {
    return footer.getFileMetaData().getSchema();
  }

  /** What the writer stored beside the data. */
  public Map<String, String> metadata() {
    return footer.getFileMetaData().getKeyValueMetaData();
  }

  public int rowGroups() {
    return footer.getBlocks().size();
  }

  public long rows(int rowGroup) {
    return footer.getBlocks().get(rowGroup).getRowCount();
  }

  /** The leaf columns under a top-level field; none if there is no such field. */
  public List<ColumnDescriptor> leaves(String field) {
    return schema().getColumns().stream().filter(leaf -> leaf.getPath()[0].equals(field)).toList();
  }

  /** The values that a leaf column has in a row group, with its nulls. */
  public long values(int rowGroup, ColumnDescriptor column) {
    return chunk(rowGroup, column).getValueCount();
  }

  /** Whether the footer's statistics show that a leaf column holds nulls alone. */
  public boolean isAllNull(ColumnDescriptor column) {
    return IntStream.range(0, rowGroups())
        .mapToObj(group -> chunk(group, column))
        .allMatch(
            chunk ->
                chunk.getStatistics() != null
                    && chunk.getStatistics().getNumNulls() == chunk.getValueCount());
  }

  /** The nearest place before a row at which a cursor of this object has met a page. */
  public PageStart pageBefore(int rowGroup, ColumnDescriptor column, long row) {
    return requireNonNull(landmarks(chunk(rowGroup, column)).floorEntry(row)).getValue();
  }

  /** Takes over what {@link #pageBefore} gave for the same file, perhaps in another process. */
  public void remember(int rowGroup, ColumnDescriptor column, PageStart page) {
    landmarks(chunk(rowGroup, column)).put(page.rowsBefore(), page);
  }

  /** A cursor at the first value of a row, which is counted from the start of its group. */
  public ColumnCursor cursor(int rowGroup, ColumnDescriptor column, long row) throws IOException {
    Pages pages = new Pages(source, column, chunk(rowGroup, column));
    try {
      PageStart start = pageBefore(rowGroup, column, row);
      ColumnCursor cursor =
          new ColumnCursor(
              source,
              column,
              elementLevel(column),
              pages,
              start,
              page -> remember(rowGroup, column, page));
      cursor.skipTo(row);
      return cursor;
    } catch (IOException | RuntimeException failure) {
      pages.close();
      throw damaged(source, failure);
    }
  }

  private NavigableMap<Long, PageStart> landmarks(ColumnChunkMetaData chunk) {
    return landmarks.computeIfAbsent(
        chunk.getStartingPos(),
        start -> new ConcurrentSkipListMap<>(Map.of(0L, new PageStart(start, 0, 0))));
  }

  /** Says that the file is damaged, unless the failure has been put into words already. */
  static RuntimeException damaged(Source source, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException || cause instanceof UncheckedIOException) {
        return (RuntimeException) cause;
      }
    }
    return InputException.invalid(
        source.name() + " is a damaged Parquet file: " + Failures.describe(failure));
  }

  /** The definition level from which a value is an element of a list, if only a null one. */
  private int elementLevel(ColumnDescriptor column) {
    String[] path = column.getPath();
    for (int depth = 1; depth <= path.length; depth++) {
      String[] above = Arrays.copyOf(path, depth);
      if (schema().getMaxRepetitionLevel(above) > 0) {
        return schema().getMaxDefinitionLevel(above);
      }
    }
    return 0;
  }

  private ColumnChunkMetaData chunk(int rowGroup, ColumnDescriptor column) {
    BlockMetaData group = footer.getBlocks().get(rowGroup);
    ColumnPath path = ColumnPath.get(column.getPath());
    return group.getColumns().stream()
        .filter(chunk -> chunk.getPath().equals(path))
        .findFirst()
        .orElseThrow(() -> damaged(source, new IOException("a row group lacks " + path + ".")));
  }

  private static byte[] read(Source source, long offset, int length) throws IOException {
    try (InputStream in = source.open(offset)) {
      byte[] bytes = new byte[length];
      new DataInputStream(in).readFully(bytes);
      return bytes;
    }
  }

  private static InputException notParquet(Source source) {
    return InputException.invalid(
        source.name()
            + " does not end as a Parquet file does. It is cut short, encrypted or in another"
            + " format.");
  }
}
