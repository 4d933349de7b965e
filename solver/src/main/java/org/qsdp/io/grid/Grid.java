package org.qsdp.io.grid;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.qsdp.io.Place;
import org.qsdp.io.matrix.Entries;
import org.qsdp.io.table.TableReader;

/**
 * All the rows of a sheet that holds a matrix.
 *
 * @param emptyRowsBelow the lines of nothing but separators after the last row
 */
public record Grid(List<GridRow> rows, int emptyRowsBelow, Place place) {
  /** Titles, the header and notes may add this many rows to the matrix's. */
  private static final int SPARE_ROWS = 1000;

  /** A header is looked for until this many rows with numbers have passed. */
  private static final int HEAD_ROWS = 12;

  private static final int MOST_WORDS = 200_000;
  private static final int MOST_LABEL_CHARACTERS = 1 << 23;

  /** Reads the current sheet, and has each larger order admitted before a row of it is kept. */
  static Grid read(TableReader table, Entries entries, IntConsumer admit) throws IOException {
    List<GridRow> rows = new ArrayList<>();
    Place place = table.row().place();
    int order = 0;
    int numericRows = 0;
    long words = 0;
    long characters = 0;
    while (table.nextRow()) {
      boolean keepTexts = numericRows < HEAD_ROWS && words < MOST_WORDS;
      GridRow row = new GridRow(table.row(), entries, keepTexts, table.emptyRowsPassed());
      int needed = orderShownBy(row, rows.isEmpty() ? row : rows.get(0));
      if (needed > order) {
        order = needed;
        admit.accept(order);
      }
      rows.add(row);
      numericRows += row.numbers() > 0 ? 1 : 0;
      words += row.words() + (keepTexts ? row.end : 0);
      characters += keepTexts ? table.row().length() : row.lead.length();
      if (characters > MOST_LABEL_CHARACTERS) {
        throw place.line(row.line).tooLarge("The labels and titles take over 8 MiB.");
      }
      if (rows.size() > order + SPARE_ROWS) {
        throw new LayoutDiagnosis(new Grid(rows, 0, place)).tooManyRows();
      }
    }
    return new Grid(rows, table.emptyRowsPassed(), place);
  }

  /** Estimates the order from the first rows, or from all of them while they grow. */
  public static int estimateOrder(TableReader table, IntConsumer admit) throws IOException {
    int order = 0;
    int steady = 0;
    GridRow first = null;
    for (int seen = 0; steady < 3 && seen < order + SPARE_ROWS && table.nextRow(); seen++) {
      GridRow row = new GridRow(table.row(), Entries.NUMBERS, false, 0);
      first = first == null ? row : first;
      int needed = orderShownBy(row, first);
      steady = needed <= order && row.numbers() > 1 ? steady + 1 : 0;
      if (needed > order) {
        order = needed;
        admit.accept(order);
      }
    }
    return order;
  }

  /** The longest span of a row that has numbers. */
  int widest() {
    int widest = 0;
    for (GridRow row : rows) {
      widest = Math.max(widest, row.numbers() > 0 ? row.span() : 0);
    }
    return widest;
  }

  /** The row's cells less its label. A number below a corner is a label too. */
  private static int orderShownBy(GridRow row, GridRow first) {
    boolean belowCorner = first.numbers() > 0 && first.leadIsWord() && first.span() == row.span();
    boolean labelled = row.leadIsWord() || row.start < first.start || belowCorner;
    return row.span() - (labelled ? 1 : 0);
  }
}
