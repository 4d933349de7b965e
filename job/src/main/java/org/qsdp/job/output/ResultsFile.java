package org.qsdp.job.output;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.qsdp.io.Source;
import org.qsdp.job.parquet.ColumnBuffer;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.job.parquet.ParquetFile;
import org.qsdp.job.parquet.TableWriter;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ColumnLayout;
import org.qsdp.job.results.ResultRow;

/** One file of the results table: an instance writes it, and the static methods read it. */
public final class ResultsFile {
  private static final String INPUT_KEY = "qsdp.input:";
  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
          Column.ALL.stream()
              .map(column -> ColumnLayout.of(column).field(column.name()))
              .collect(Collectors.joining("\n", "message result {\n", "\n}")));

  private final TableWriter table;

  /** Starts a file. The caller closes the stream. */
  public ResultsFile(OutputStream out) throws IOException {
    table = new TableWriter(out, SCHEMA);
  }

  public void add(ResultRow row) throws IOException {
    int first = 0;
    for (Column<?> column : Column.ALL) {
      int end = first + ColumnLayout.of(column).leaves();
      write(row, column, table.leaves().subList(first, end));
      first = end;
    }
    table.endRow();
  }

  /**
   * Ends the file.
   *
   * @param sideInputs the stamps, by URI, of the tables that the instances named
   */
  public void finish(Map<String, String> sideInputs) throws IOException {
    Map<String, String> metadata = new TreeMap<>();
    sideInputs.forEach((uri, stamp) -> metadata.put(INPUT_KEY + uri, stamp));
    table.finish(metadata);
  }

  /** What was given to {@link #finish}. */
  public static Map<String, String> sideInputs(Source file) throws IOException {
    Map<String, String> stamps = new TreeMap<>();
    for (Map.Entry<String, String> entry : ParquetFile.open(file).metadata().entrySet()) {
      if (entry.getKey().startsWith(INPUT_KEY)) {
        stamps.put(entry.getKey().substring(INPUT_KEY.length()), entry.getValue());
      }
    }
    return stamps;
  }

  /** Streams these columns of the file's rows. */
  public static void read(
      Source source, Collection<Column<?>> columns, OutputFolder.RowVisitor visitor)
      throws IOException {
    ParquetFile file = ParquetFile.open(source);
    for (int group = 0; group < file.rowGroups(); group++) {
      Map<Column<?>, List<ColumnCursor>> cursors = new LinkedHashMap<>();
      try {
        for (Column<?> column : new LinkedHashSet<>(columns)) {
          for (ColumnDescriptor leaf : file.leaves(column.name())) {
            cursors
                .computeIfAbsent(column, c -> new ArrayList<>())
                .add(file.cursor(group, leaf, 0));
          }
        }
        for (long left = file.rows(group); left > 0; left--) {
          ResultRow row = new ResultRow();
          cursors.forEach((column, leaves) -> read(row, column, leaves));
          visitor.visit(row);
        }
      } finally {
        cursors.values().forEach(leaves -> leaves.forEach(ColumnCursor::close));
      }
    }
  }

  private static <T> void write(ResultRow row, Column<T> column, List<ColumnBuffer> leaves) {
    Optional<T> value = row.find(column);
    if (value.isPresent()) {
      ColumnLayout.of(column).write(value.get(), leaves);
    } else {
      leaves.forEach(ColumnBuffer::addNull);
    }
  }

  private static <T> void read(ResultRow row, Column<T> column, List<ColumnCursor> leaves) {
    if (leaves.get(0).isNullField()) {
      leaves.forEach(ColumnCursor::advance);
    } else {
      row.set(column, ColumnLayout.of(column).read(leaves));
    }
  }
}
