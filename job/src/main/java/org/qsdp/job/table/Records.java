package org.qsdp.job.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.qsdp.io.InputException;

/** The rows of a table whose columns are found by their headings, in any order. */
public final class Records {
  private static final int MOST_TITLE_ROWS = 100;

  private final Table table;
  private final Map<ColumnName, Integer> columns = new EnumMap<>(ColumnName.class);
  private final List<String> header;

  private Records(Table table, List<ColumnName> names) {
    this.table = table;
    table.requireCalculated();
    this.header = table.texts();
    for (ColumnName name : names) {
      List<Integer> found = name.findIn(header);
      if (found.size() > 1) {
        throw table.error(
            "Columns %s and %s could both be the %s. Name one of them so."
                .formatted(found.get(0) + 1, found.get(1) + 1, name));
      }
      found.forEach(column -> columns.put(name, column));
    }
  }

  /** Visits each row below a header with the required columns, in every sheet that has one. */
  public static void read(
      TableSource file,
      List<ColumnName> required,
      ColumnName optional,
      Consumer<String> warn,
      Consumer<Records> visit)
      throws IOException {
    file.notes().forEach(warn);
    for (TableSource member : file.members()) {
      readOne(member, required, optional, warn, visit);
    }
  }

  private static void readOne(
      TableSource file,
      List<ColumnName> required,
      ColumnName optional,
      Consumer<String> warn,
      Consumer<Records> visit)
      throws IOException {
    List<ColumnName> names = new ArrayList<>(required);
    names.add(optional);
    try (Table table = file.open()) {
      boolean found = false;
      while (table.nextSheet()) {
        if (seekHeader(table, required)) {
          found = true;
          Records row = new Records(table, names);
          row.warnOfOtherColumns(optional, warn);
          while (table.nextRow()) {
            if (!table.texts().equals(row.header)) {
              table.requireCalculated();
              visit.accept(row);
            }
          }
        }
      }
      if (!found) {
        throw InputException.invalid(
            "%s: Found no header with the columns %s (and, if you wish, %s)."
                .formatted(
                    table.name(),
                    required.stream().map(ColumnName::toString).collect(Collectors.joining(", ")),
                    optional));
      }
      table.warnings().forEach(warn);
    }
  }

  private static boolean seekHeader(Table table, List<ColumnName> required) throws IOException {
    for (int row = 0; row < MOST_TITLE_ROWS && table.nextRow(); row++) {
      List<String> cells = table.texts();
      if (required.stream().noneMatch(name -> name.findIn(cells).isEmpty())) {
        return true;
      }
    }
    return false;
  }

  /** A column that is not read may be the optional one, misspelt. */
  private void warnOfOtherColumns(ColumnName optional, Consumer<String> warn) {
    for (int c = 0; c < header.size() && !columns.containsKey(optional); c++) {
      if (!columns.containsValue(c)
          && !table.isPartition(c)
          && !ColumnName.ROW_NUMBER.matches(header.get(c))) {
        warn.accept(
            "%s: The column \"%s\" is not used. The optional column is named %s."
                .formatted(table.name(), header.get(c), optional));
      }
    }
  }

  /** Empty where the cell is, or the column is absent. */
  public String text(ColumnName name) {
    Integer column = columns.get(name);
    return column == null ? "" : table.text(column);
  }

  /** The cell, which must not be empty. */
  public String requiredText(ColumnName name) {
    if (text(name).isEmpty()) {
      throw error("The " + name + " is missing.");
    }
    return text(name);
  }

  /** NaN where the value is missing, or the column is absent. */
  public double number(ColumnName name) {
    Integer column = columns.get(name);
    return column == null ? Double.NaN : table.number(column, header.get(column));
  }

  /** A refusal that names the file and the current row. */
  public InputException error(String cause) {
    return table.error(cause);
  }
}
