package org.qsdp.job.input.parquet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.PrimitiveType;
import org.qsdp.io.cell.Row;
import org.qsdp.io.matrix.ColumnNames;
import org.qsdp.io.matrix.MatrixWriter;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.job.parquet.ParquetFile;

/**
 * One file of a flat table, a block of rows at a time. A block is read column after column, as a
 * wide table may have more columns than a process may have open files.
 */
final class FlatFile {
  private static final int CELLS_IN_BLOCK = 1 << 18;

  /** Each block decodes again the page that it starts in, so it should not be short. */
  private static final int FEWEST_ROWS_IN_BLOCK = 512;

  private static final Pattern PANDAS_INDEX = Pattern.compile("__index_level_\\d+__");

  /** The cells of one column in the current block. */
  private interface Cells {
    void addTo(Row row, int at);
  }

  private final ParquetFile file;
  private final Map<String, String> partitions;
  private final List<ColumnDescriptor> columns;
  private final List<Cells> block = new ArrayList<>();
  private int group;

  /** The rows before the current group, and the block's rows, all counted from the file's start. */
  private long groupStart;

  private long blockStart;
  private long blockEnd;

  FlatFile(ParquetFile file, String path) {
    this.file = file;
    List<ColumnDescriptor> plain =
        file.schema().getColumns().stream().filter(MatrixTable::isScalar).toList();
    boolean labelled =
        plain.stream()
            .anyMatch(
                column -> !LogicalTypes.isNumber(column.getPrimitiveType()) || isIndex(column));
    boolean fractions =
        plain.stream()
            .map(ColumnDescriptor::getPrimitiveType)
            .anyMatch(type -> LogicalTypes.isNumber(type) && !LogicalTypes.isWholeNumber(type));
    this.columns =
        plain.stream()
            .sorted(Comparator.comparingInt(column -> rank(column, labelled && fractions)))
            .toList();
    this.partitions = Partitions.of(path);
    plain.forEach(column -> partitions.remove(column.getPath()[0]));
  }

  /**
   * pandas stores its index last. A sheet has its keys first, then its labels, then its entries.
   */
  private static int rank(ColumnDescriptor column, boolean wholeNumbersAreKeys) {
    PrimitiveType type = column.getPrimitiveType();
    if (LogicalTypes.isNumber(type) && !isIndex(column)) {
      return wholeNumbersAreKeys && LogicalTypes.isWholeNumber(type) ? 0 : 2;
    }
    return LogicalTypes.isDateOrTime(type) || ColumnNames.isKey(column.getPath()[0]) ? 0 : 1;
  }

  private static boolean isIndex(ColumnDescriptor column) {
    return PANDAS_INDEX.matcher(column.getPath()[0]).matches();
  }

  List<String> header() {
    return Stream.concat(
            partitions.keySet().stream(),
            columns.stream().map(column -> isIndex(column) ? "" : column.getPath()[0]))
        .toList();
  }

  /** Adds the cells of a row, which is not before the last one read; false past the file's end. */
  boolean read(long index, Row row) throws IOException {
    if (index >= blockEnd && !readBlock(index)) {
      return false;
    }
    partitions.values().forEach(value -> row.add(value, Row.Type.TEXT));
    block.forEach(cells -> cells.addTo(row, (int) (index - blockStart)));
    return true;
  }

  private boolean readBlock(long first) throws IOException {
    while (group < file.rowGroups() && first >= groupStart + file.rows(group)) {
      groupStart += file.rows(group++);
    }
    if (group == file.rowGroups() || columns.isEmpty()) {
      return false;
    }
    int rows =
        (int)
            Math.min(
                Math.max(FEWEST_ROWS_IN_BLOCK, CELLS_IN_BLOCK / columns.size()),
                groupStart + file.rows(group) - first);
    block.clear();
    for (ColumnDescriptor column : columns) {
      try (ColumnCursor cursor = file.cursor(group, column, first - groupStart)) {
        block.add(cells(cursor, column.getPrimitiveType(), rows));
      } catch (UncheckedIOException failure) {
        throw requireNonNull(failure.getCause());
      }
    }
    blockStart = first;
    blockEnd = first + rows;
    return true;
  }

  private static Cells cells(ColumnCursor cursor, PrimitiveType type, int rows) {
    if (LogicalTypes.isNumber(type) && !LogicalTypes.isWholeNumber(type)) {
      double[] numbers = new double[rows];
      for (int i = 0; i < rows; i++, cursor.advance()) {
        numbers[i] = cursor.isPresent() ? cursor.number() : Double.NaN;
      }
      return (row, at) ->
          row.add(
              MatrixWriter.number(numbers[at]),
              Double.isFinite(numbers[at]) ? Row.Type.NUMBER : Row.Type.TEXT);
    }
    String[] texts = new String[rows];
    for (int i = 0; i < rows; i++, cursor.advance()) {
      texts[i] = LogicalTypes.text(cursor, type);
    }
    return (row, at) -> row.add(texts[at], Row.Type.TEXT);
  }
}
