package org.qsdp.job.repair.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.qsdp.io.InputException;
import org.qsdp.job.table.DateSpelling;
import org.qsdp.job.table.Sample;
import org.qsdp.job.table.Table;
import org.qsdp.job.table.TableSource;

/** Reads a history of prices or returns, wide or long. */
public final class PanelReader {
  private record Found(String sheet, HistoryLayout layout) {}

  private final Table table;
  private final Predicate<String> wanted;
  private final Consumer<String> warn;
  private final DateColumn dates = new DateColumn();
  private final PanelBuilder panel = new PanelBuilder();

  private PanelReader(Table table, Predicate<String> wanted, Consumer<String> warn) {
    this.warn = warn;
    this.table = table;
    this.wanted = wanted;
  }

  /** Keeps every date of the file, and the wanted assets. */
  public static Panel read(
      TableSource file, HistoryFormat format, Predicate<String> wanted, Consumer<String> warn)
      throws IOException {
    Found found = findSheet(file, format);
    try (Table table = file.open()) {
      boolean more = table.nextSheet();
      while (more && !table.sheetName().equals(found.sheet())) {
        more = table.nextSheet();
      }
      Panel panel = new PanelReader(table, wanted, warn).read(found.layout(), format);
      table.warnings().forEach(warn);
      return panel;
    }
  }

  private static Found findSheet(TableSource file, HistoryFormat format) throws IOException {
    try (Table table = file.open()) {
      List<Found> found = new ArrayList<>();
      while (table.nextSheet()) {
        String sheet = table.sheetName();
        if (format.sheet().map(sheet::equalsIgnoreCase).orElse(true)) {
          HistoryLayout.of(Sample.of(table), format, table.name())
              .ifPresent(layout -> found.add(new Found(sheet, layout)));
        }
      }
      if (found.size() > 1) {
        throw InputException.invalid(
            "%s: The sheets %s all hold dates. Pick one with --sheet."
                .formatted(table.name(), found.stream().map(Found::sheet).toList()));
      }
      return found.stream().findFirst().orElseThrow(() -> notFound(table.name(), format));
    }
  }

  private static InputException notFound(String file, HistoryFormat format) {
    String where = format.sheet().map(sheet -> " in a sheet named \"" + sheet + "\"").orElse("");
    return InputException.invalid(
        format.columns().isEmpty()
            ? ("%s: Found no column of dates%s. The %s need a date column and one column an asset,"
                    + " or the columns date, asset and value.")
                .formatted(file, where, format.quantity())
            : "%s: Found no header with the columns %s%s."
                .formatted(file, String.join(", ", format.columns()), where));
  }

  private Panel read(HistoryLayout layout, HistoryFormat format) throws IOException {
    for (int row = 0; row <= layout.titleRows(); row++) {
      table.nextRow();
    }
    if (layout instanceof HistoryLayout.Wide wide) {
      readWide(wide);
    } else {
      readTall((HistoryLayout.Tall) layout);
    }
    if (!panel.hasQuotes()) {
      throw InputException.invalid(
          table.name() + ": There are no " + format.quantity() + " below the header.");
    }
    return panel.build(format.quantity(), dates, dates.resolve(format.dateOrder()));
  }

  private void readWide(HistoryLayout.Wide layout) throws IOException {
    Map<String, Integer> columnOf = assetColumns(layout);
    List<String> header = layout.header();
    PanelBuilder.Column[] columns = new PanelBuilder.Column[header.size()];
    for (int c = 0; c < columns.length; c++) {
      if (columnOf.getOrDefault(header.get(c), -1) == c && wanted.test(header.get(c))) {
        columns[c] = panel.column(header.get(c));
      }
    }
    while (nextDataRow(layout)) {
      int known = dates.size();
      int slot = dates.slot(table, layout.dateColumn());
      if (slot < known) {
        throw table.error(
            ("The date %s appears twice, first in %s. Keep one row a date, or give --columns"
                    + " DATE,ASSET,VALUE if the table is in long form.")
                .formatted(table.text(layout.dateColumn()), dates.place(slot)));
      }
      if (columnOf.values().stream().anyMatch(table::isNumber)) {
        panel.quote(slot);
      }
      for (int c = 0; c < Math.max(columns.length, table.width()); c++) {
        if (c < columns.length && columns[c] != null) {
          columns[c].put(slot, value(c, header.get(c)));
        } else {
          requireNothingLost(layout, c);
        }
      }
    }
  }

  /** A value in a column that is no asset's means that the header was misread. */
  private void requireNothingLost(HistoryLayout.Wide layout, int column) {
    if (layout.remarks().contains(column)) {
      if (table.isNumber(column)) {
        throw table.error(
            "Column \"%s\" starts with text and has a number here. Leave missing values empty."
                .formatted(layout.header().get(column)));
      }
    } else if (isNameless(layout, column) && !table.isUnknown(column)) {
      throw table.error(
          "Column %s holds %s, but the header gives it no name."
              .formatted(column + 1, InputException.quote(table.text(column))));
    }
  }

  private static boolean isNameless(HistoryLayout.Wide layout, int column) {
    return (column >= layout.header().size() || layout.header().get(column).isEmpty())
        && column != layout.dateColumn()
        && !layout.rowNumbers().contains(column);
  }

  private Map<String, Integer> assetColumns(HistoryLayout.Wide layout) {
    Map<String, Integer> columnOf = new HashMap<>();
    for (int c = 0; c < layout.header().size(); c++) {
      String asset = layout.header().get(c);
      if (layout.remarks().contains(c)) {
        warn.accept(
            "%s: The column \"%s\" holds text and is not used.".formatted(table.name(), asset));
      } else if (c != layout.dateColumn() && !layout.rowNumbers().contains(c) && !asset.isEmpty()) {
        Integer earlier = columnOf.putIfAbsent(asset, c);
        if (earlier != null) {
          throw table.error(
              "The asset \"%s\" appears twice, in columns %s and %s. Keep one."
                  .formatted(asset, earlier + 1, c + 1));
        }
      }
    }
    if (columnOf.isEmpty()) {
      throw table.error("The header names no asset.");
    }
    return columnOf;
  }

  private void readTall(HistoryLayout.Tall layout) throws IOException {
    while (nextDataRow(layout)) {
      int slot = dates.slot(table, layout.dateColumn());
      String asset = table.text(layout.assetColumn());
      if (asset.isEmpty()) {
        throw table.error("The row names no asset.");
      }
      if (!table.isUnknown(layout.valueColumn())) {
        panel.quote(slot);
      }
      if (wanted.test(asset)
          && !panel.column(asset).put(slot, value(layout.valueColumn(), layout.valueName()))) {
        throw table.error(
            "The asset \"%s\" appears twice for the date %s. Keep one row."
                .formatted(asset, table.text(layout.dateColumn())));
      }
    }
  }

  /** Passes over notes: rows with nothing but some text that is no date in their first cell. */
  private boolean nextDataRow(HistoryLayout layout) throws IOException {
    while (table.nextRow()) {
      if (table.width() > 1 || (layout.dateColumn() == 0 && DateSpelling.isDate(table.text(0)))) {
        return true;
      }
    }
    return false;
  }

  private double value(int column, String name) {
    double value = table.number(column, name);
    if (Double.isInfinite(value)) {
      throw table.error("Column \"%s\" holds %s, which is not finite.".formatted(name, value));
    }
    return value;
  }
}
