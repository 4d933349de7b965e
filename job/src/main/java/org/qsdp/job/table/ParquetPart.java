package org.qsdp.job.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.qsdp.job.input.parquet.Partitions;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.job.parquet.ParquetFile;
import org.qsdp.job.storage.Location;
import org.qsdp.job.table.date.InstantDates;

/**
 * One Parquet file of a table, a block of rows at a time. A block is read column after column, as a
 * wide table may have more columns than a process may have open files.
 */
final class ParquetPart {
  private static final int CELLS_IN_BLOCK = 1 << 19;
  private static final int FEWEST_ROWS_IN_BLOCK = 2048;

  /** The cells of some rows, by column. */
  record Block(int rows, List<ParquetColumn> columns) {}

  private final ParquetFile file;
  private final InstantDates dates;
  private final Map<String, ColumnDescriptor> stored = new LinkedHashMap<>();

  /** The columns that Spark keeps in folder names such as {@code ticker=ABC}. */
  private final Map<String, String> inPath = new LinkedHashMap<>();

  private int group;
  private long row;

  ParquetPart(Location root, Location location, InstantDates dates) throws IOException {
    this.file = ParquetFile.open(location);
    this.dates = dates;
    dates.learn(file.metadata());
    for (ColumnDescriptor column : file.schema().getColumns()) {
      if (column.getPath().length == 1
          && column.getMaxRepetitionLevel() == 0
          && column.getPrimitiveType().getPrimitiveTypeName() != PrimitiveTypeName.BOOLEAN) {
        stored.put(column.getPath()[0], column);
      }
    }
    inPath.putAll(Partitions.of(location.uri().substring(root.uri().length())));
    inPath.keySet().removeAll(stored.keySet());
  }

  /** Lists, structs and flags are passed over. */
  List<String> header() {
    return Stream.concat(stored.keySet().stream(), inPath.keySet().stream()).toList();
  }

  boolean isPartition(String name) {
    return inPath.containsKey(name);
  }

  /** These columns of the next rows; no rows at the end of the file. */
  Block next(List<String> header) throws IOException {
    while (group < file.rowGroups() && row >= file.rows(group)) {
      group++;
      row = 0;
    }
    if (group == file.rowGroups()) {
      return new Block(0, List.of());
    }
    int most = Math.max(FEWEST_ROWS_IN_BLOCK, CELLS_IN_BLOCK / Math.max(1, header.size()));
    int rows = (int) Math.min(most, file.rows(group) - row);
    List<ParquetColumn> columns = new ArrayList<>();
    // A row group that is one block is small, and an object store gives it in a few requests.
    Map<ColumnDescriptor, ColumnCursor> fetched =
        rows == file.rows(group) ? file.cursors(group, stored.values()) : Map.of();
    try {
      for (String name : header) {
        columns.add(read(name, rows, fetched));
      }
    } finally {
      fetched.values().forEach(ColumnCursor::close);
    }
    row += rows;
    return new Block(rows, columns);
  }

  private ParquetColumn read(String name, int rows, Map<ColumnDescriptor, ColumnCursor> fetched)
      throws IOException {
    ColumnDescriptor column = stored.get(name);
    if (column == null) {
      String[] same = new String[rows];
      Arrays.fill(same, Objects.requireNonNull(inPath.get(name)));
      return new ParquetColumn.Texts(same);
    }
    ColumnCursor ready = fetched.get(column);
    if (ready != null) {
      return ParquetColumn.read(ready, column.getPrimitiveType(), rows, dates);
    }
    try (ColumnCursor cursor = file.cursor(group, column, row)) {
      return ParquetColumn.read(cursor, column.getPrimitiveType(), rows, dates);
    }
  }
}
