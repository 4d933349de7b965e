package org.qsdp.job.sql;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.date_format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampType;
import org.qsdp.io.InputException;
import org.qsdp.io.cell.CellGrammar;
import org.qsdp.job.table.Table;
import org.qsdp.job.table.TableSource;

/**
 * A DataFrame on the driver, computed once and held in eight bytes a cell. A cell is its number in
 * a column of fractions, and else the index of its text.
 */
final class CollectedFrame implements TableSource {
  private static final int FIRST_CAPACITY = 64;

  private final String name;
  private final String[] header;
  private final boolean[] fractional;
  private final double[][] cells;
  private final List<String> texts = new ArrayList<>();
  private int rows;

  /** Fetches the frame, a partition at a time. */
  CollectedFrame(String name, Dataset<Row> frame) {
    this.name = name;
    header = frame.columns();
    fractional = new boolean[header.length];
    cells = new double[header.length][FIRST_CAPACITY];
    // Columns go by position, because a ticker can hold a dot or differ from another only in case.
    String[] positions =
        IntStream.range(0, header.length).mapToObj(k -> "c" + k).toArray(String[]::new);
    StructField[] fields = frame.schema().fields();
    Column[] plain = new Column[header.length];
    for (int k = 0; k < header.length; k++) {
      fractional[k] = isFractional(fields[k].dataType());
      plain[k] =
          fractional[k]
              ? col(positions[k]).cast("double")
              : text(col(positions[k]), fields[k].dataType());
    }
    Map<String, Integer> indices = new HashMap<>();
    for (Iterator<Row> all = frame.toDF(positions).select(plain).toLocalIterator();
        all.hasNext();
        rows++) {
      append(all.next(), indices);
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Table open() {
    return new Cursor();
  }

  /** Whole numbers stay text, since they may be ids or dates. */
  private static boolean isFractional(DataType type) {
    return type instanceof DoubleType
        || type instanceof FloatType
        || (type instanceof DecimalType decimal && decimal.scale() > 0);
  }

  /** An instant is written in the session's zone, with the offset that lets it be moved. */
  private static Column text(Column column, DataType type) {
    return type instanceof TimestampType
        ? date_format(column, "yyyy-MM-dd'T'HH:mm:ssxxx")
        : column.cast("string");
  }

  private void append(Row row, Map<String, Integer> indices) {
    for (int k = 0; k < cells.length; k++) {
      if (rows == cells[k].length) {
        cells[k] = Arrays.copyOf(cells[k], rows + rows / 2);
      }
      if (row.isNullAt(k)) {
        cells[k][rows] = Double.NaN;
      } else {
        cells[k][rows] =
            fractional[k]
                ? row.getDouble(k)
                : indices.computeIfAbsent(row.getString(k), this::addText);
      }
    }
  }

  private int addText(String text) {
    texts.add(text.strip());
    return texts.size() - 1;
  }

  private final class Cursor implements Table {
    private static final int HEADER = -1;

    private int row = HEADER - 1;
    private int sheets;

    @Override
    public String name() {
      return name;
    }

    @Override
    public boolean nextSheet() {
      return sheets++ == 0;
    }

    @Override
    public String sheetName() {
      return "";
    }

    @Override
    public boolean nextRow() {
      do {
        row++;
      } while (row < rows && width() == 0);
      return row < rows;
    }

    @Override
    public int width() {
      int width = header.length;
      while (width > 0 && row > HEADER && Double.isNaN(cells[width - 1][row])) {
        width--;
      }
      return width;
    }

    @Override
    public String text(int column) {
      if (column >= header.length) {
        return "";
      } else if (row == HEADER) {
        return header[column];
      }
      double cell = cells[column][row];
      if (Double.isNaN(cell)) {
        return "";
      } else if (!fractional[column]) {
        return texts.get((int) cell);
      }
      return cell == (long) cell ? Long.toString((long) cell) : Double.toString(cell);
    }

    @Override
    public boolean isUnknown(int column) {
      return holdsFraction(column)
          ? Double.isNaN(cells[column][row])
          : CellGrammar.isMissing(text(column));
    }

    @Override
    public boolean isNumber(int column) {
      return !Double.isNaN(value(column));
    }

    @Override
    public double number(int column, String columnName) {
      double value = value(column);
      if (Double.isNaN(value) && !isUnknown(column)) {
        throw error(
            "%s in column \"%s\" is not a number."
                .formatted(InputException.quote(text(column)), columnName));
      }
      return value;
    }

    /** A DataFrame's rows have no numbers, so a row is known by its first cell. */
    @Override
    public String place() {
      return row <= HEADER || row >= rows
          ? name
          : "%s, the row with %s = %s".formatted(name, header[0], InputException.quote(text(0)));
    }

    @Override
    public List<String> warnings() {
      return List.of();
    }

    @Override
    public void close() {}

    private double value(int column) {
      return holdsFraction(column) ? cells[column][row] : CellGrammar.number(text(column));
    }

    private boolean holdsFraction(int column) {
      return row > HEADER && column < header.length && fractional[column];
    }
  }
}
