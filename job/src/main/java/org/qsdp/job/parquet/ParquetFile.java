package org.qsdp.job.parquet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.MessageType;
import org.qsdp.io.InputException;
import org.qsdp.io.Source;
import org.qsdp.job.parquet.Footer.Chunk;
import org.qsdp.job.storage.Preloaded;

/**
 * A Parquet file's footer, and a way into its columns. Parquet's own reader loads a whole row
 * group, which may be gigabytes; a cursor holds one page. Any number of threads may share this.
 *
 * <p>Damaged content is an {@link InputException}. A failure of the file system is an {@link
 * IOException}, or from a cursor an {@link UncheckedIOException}.
 */
public final class ParquetFile {
  /** An object store delivers about this much in the time that a further request would take. */
  private static final int WIDEST_GAP = 1 << 20;

  /** The most that is read in one piece for several columns: a full row group of our results. */
  private static final int LONGEST_RANGE = 12 << 20;

  private final Footer footer;
  private final Optional<ColumnCopy> copy;
  private final List<ColumnDescriptor> columns;
  private final Map<String, List<ColumnDescriptor>> byField;

  /** For each chunk, by its offset, the pages that cursors have met, by the rows before them. */
  private final Map<Long, NavigableMap<Long, PageStart>> landmarks = new ConcurrentHashMap<>();

  private ParquetFile(Footer footer) {
    this.footer = footer;
    copy = ColumnCopy.in(footer);
    try {
      columns = footer.schema().getColumns();
    } catch (RuntimeException damage) {
      throw ParquetErrors.damaged(footer.file(), damage);
    }
    byField = columns.stream().collect(Collectors.groupingBy(leaf -> leaf.getPath()[0]));
  }

  /** Reads the footer, and with it all of a small file. */
  public static ParquetFile open(Source source) throws IOException {
    return new ParquetFile(Footer.read(Preloaded.of(source)));
  }

  /**
   * The same file, with the narrow columns in memory if {@link TableWriter} made a copy of them.
   * That takes one request at most, and {@link #cursors} then takes none for them.
   */
  public ParquetFile withNarrowColumns() throws IOException {
    if (copy.isEmpty()) {
      return this;
    }
    long start = copy.get().offsets().get(0);
    Preloaded end = footer.file().holding(start, (int) (footer.file().size() - start));
    return new ParquetFile(
        new Footer(end, footer.start(), footer.schema(), footer.metadata(), footer.groups()));
  }

  /** The fields, with the logical types that Spark's Parquet library knows. */
  public MessageType schema() {
    return footer.schema();
  }

  /** What the writer stored beside the data. */
  public Map<String, String> metadata() {
    return footer.metadata();
  }

  /** The number of row groups. */
  public int rowGroups() {
    return footer.groups().size();
  }

  /** The number of rows in a row group, which may be 0. */
  public long rows(int rowGroup) {
    return footer.groups().get(rowGroup).rows();
  }

  /** The leaf columns under a top-level field; none if there is no such field. */
  public List<ColumnDescriptor> leaves(String field) {
    return byField.getOrDefault(field, List.of());
  }

  /** The values that a leaf column has in a row group, with its nulls. */
  public long values(int rowGroup, ColumnDescriptor column) {
    return footer.chunk(rowGroup, column).values();
  }

  /** Whether the footer's statistics show that a leaf column holds nulls alone. */
  public boolean isAllNull(ColumnDescriptor column) {
    return IntStream.range(0, rowGroups())
        .allMatch(group -> footer.chunk(group, column).isAllNull());
  }

  /** The nearest place before a row at which a cursor of this object has met a page. */
  public PageStart pageBefore(int rowGroup, ColumnDescriptor column, long row) {
    return requireNonNull(landmarks(footer.chunk(rowGroup, column)).floorEntry(row)).getValue();
  }

  /** Takes over what {@link #pageBefore} gave for the same file, perhaps in another process. */
  public void remember(int rowGroup, ColumnDescriptor column, PageStart page) {
    landmarks(footer.chunk(rowGroup, column)).put(page.rowsBefore(), page);
  }

  /** A cursor at the first value of a row, which is counted from the start of its group. */
  public ColumnCursor cursor(int rowGroup, ColumnDescriptor column, long row) throws IOException {
    return cursor(footer.file(), rowGroup, column, row);
  }

  /**
   * Cursors at the start of a row group, in few requests: chunks that lie near one another are read
   * together. The caller closes them.
   */
  public Map<ColumnDescriptor, ColumnCursor> cursors(
      int rowGroup, Collection<ColumnDescriptor> wanted) throws IOException {
    Map<ColumnDescriptor, Preloaded> loaded =
        copy.isPresent() && wanted.stream().allMatch(copy.get()::has)
            ? copy.get().chunks(footer, columns, footer.file(), rowGroup)
            : load(rowGroup, wanted);
    Map<ColumnDescriptor, ColumnCursor> cursors = new HashMap<>();
    try {
      for (ColumnDescriptor column : wanted) {
        cursors.put(
            column, cursor(loaded.getOrDefault(column, footer.file()), rowGroup, column, 0));
      }
      return cursors;
    } catch (RuntimeException failure) {
      cursors.values().forEach(ColumnCursor::close);
      throw failure;
    }
  }

  /** Reads each cluster of chunks in one piece. A chunk that is too long is left to stream. */
  private Map<ColumnDescriptor, Preloaded> load(int group, Collection<ColumnDescriptor> wanted)
      throws IOException {
    List<Map.Entry<ColumnDescriptor, Chunk>> chunks =
        wanted.stream()
            .map(column -> Map.entry(column, footer.chunk(group, column)))
            .filter(chunk -> isWorthLoading(chunk.getValue()))
            .sorted(Comparator.comparingLong(chunk -> chunk.getValue().start()))
            .toList();
    Map<ColumnDescriptor, Preloaded> loaded = new HashMap<>();
    for (int first = 0, next = 0; first < chunks.size(); first = next) {
      long start = chunks.get(first).getValue().start();
      long end = start;
      for (; next < chunks.size(); next++) {
        Chunk chunk = chunks.get(next).getValue();
        if (chunk.start() - end > WIDEST_GAP || chunk.end() - start > LONGEST_RANGE) {
          break;
        }
        end = Math.max(end, chunk.end());
      }
      Preloaded range = footer.file().holding(start, (int) (end - start));
      chunks.subList(first, next).forEach(chunk -> loaded.put(chunk.getKey(), range));
    }
    return loaded;
  }

  private boolean isWorthLoading(Chunk chunk) {
    return chunk.start() >= 0
        && chunk.size() > 0
        && chunk.size() <= Math.min(LONGEST_RANGE, footer.file().size() - chunk.start())
        && !footer.file().holds(chunk.start(), chunk.size());
  }

  private ColumnCursor cursor(Preloaded file, int rowGroup, ColumnDescriptor column, long row) {
    Pages pages = new Pages(file, column, footer.chunk(rowGroup, column));
    try {
      ColumnCursor cursor =
          new ColumnCursor(
              file,
              column,
              elementLevel(column),
              pages,
              pageBefore(rowGroup, column, row),
              page -> remember(rowGroup, column, page));
      cursor.skipTo(row);
      return cursor;
    } catch (IOException | RuntimeException failure) {
      pages.close();
      throw ParquetErrors.damaged(file, failure);
    }
  }

  private NavigableMap<Long, PageStart> landmarks(Chunk chunk) {
    return landmarks.computeIfAbsent(
        chunk.start(),
        start -> new ConcurrentSkipListMap<>(Map.of(0L, new PageStart(start, 0, 0))));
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
}
