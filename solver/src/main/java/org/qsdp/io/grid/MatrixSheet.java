package org.qsdp.io.grid;

import static org.qsdp.io.InputException.counted;
import static org.qsdp.io.InputException.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.qsdp.io.matrix.Entries;
import org.qsdp.io.matrix.LabelledMatrix;
import org.qsdp.io.table.TableReader;

/** Checks the matrix that was found in a sheet, and takes it out. */
public record MatrixSheet(Grid grid, MatrixLayout layout) {
  /** Reads the current sheet. The order is offered to {@code admit} before its memory is taken. */
  public static LabelledMatrix read(TableReader table, Entries entries, IntConsumer admit)
      throws IOException {
    Grid grid = Grid.read(table, entries, admit);
    MatrixLayout layout =
        new EmptyRows(grid)
            .asAssets(entries != Entries.NUMBERS)
            .or(() -> new LayoutSearch(grid).find())
            .orElseThrow(() -> new LayoutDiagnosis(grid).explain());
    admit.accept(layout.order());
    MatrixSheet sheet = new MatrixSheet(grid, layout);
    sheet.requireNoLostHeader(table.splitsAtSpaces());
    AxisLabels margins = AxisLabels.of(layout, grid.place());
    sheet.requireNumbers();
    List<String> warnings = new ArrayList<>(table.warnings());
    warnings.addAll(sheet.doubts());
    double[][] rows = sheet.takeRows(margins.rows());
    if (entries != Entries.FLAGS && hasTriangleOfZeros(rows)) {
      warnings.add(
          grid.place()
              .says("One triangle is all 0. If it is meant to mirror the other, leave it empty."));
    }
    return new LabelledMatrix(rows, margins.labels(), warnings);
  }

  /** Moves the entries out of the grid row by row, so that the matrix is never held twice. */
  private double[][] takeRows(List<Integer> order) {
    if (!layout.flushLeft()) {
      requireWholeRows();
    }
    double[][] rows = new double[order.size()][];
    for (int i = 0; i < rows.length; i++) {
      int row = order.get(i);
      rows[i] = layout.body().get(row).take(layout.origin(row), layout.firstColumn(), rows.length);
    }
    return rows;
  }

  private List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    int last = grid.rows().indexOf(layout.body().get(layout.order() - 1));
    if (last >= 0 && last + 1 < grid.rows().size()) {
      GridRow note = grid.rows().get(last + 1);
      String passed = "The text below the matrix, from " + quote(note.lead) + " on, was not read.";
      doubts.add(grid.place().line(note.line).says(passed));
    }
    if (new EmptyRows(grid).areDoubtfulPaddingOf(layout)) {
      String dropped =
          "Empty rows and columns at the edge were taken for a margin. If they are assets, write"
              + " NA.";
      doubts.add(grid.place().says(dropped));
    }
    GridRow top = layout.body().get(0);
    if (layout.header() == null && top.start == layout.left() + 1 && layout.value(1, 1) == 1) {
      String taken =
          "The first cell is empty, but the first row and column were read as entries. If they are"
              + " labels, write \"label\" in that cell.";
      doubts.add(grid.place().line(top.line).says(taken));
    }
    return doubts;
  }

  /** What tril and triu leave. Averaging halves such a matrix, which its author hardly meant. */
  private static boolean hasTriangleOfZeros(double[][] rows) {
    int lower = 0;
    int upper = 0;
    for (int i = 0; i < rows.length && (lower == 0 || upper == 0); i++) {
      for (int j = 0; j < i; j++) {
        if (Double.isNaN(rows[i][j] + rows[j][i])) {
          return false;
        }
        lower += rows[i][j] == 0 ? 0 : 1;
        upper += rows[j][i] == 0 ? 0 : 1;
      }
    }
    return Math.min(lower, upper) == 0 && Math.max(lower, upper) > 2;
  }

  /** A row of about n names just above the matrix is not a title, but a header gone wrong. */
  private void requireNoLostHeader(boolean wordsAreCells) {
    int top = grid.rows().indexOf(layout.body().get(0));
    if (layout.header() != null || top < 1) {
      return;
    }
    GridRow above = grid.rows().get(top - 1);
    boolean names = !wordsAreCells && above.line + 1 == layout.body().get(0).line;
    for (int column = above.start; column < above.end; column++) {
      names &= above.text(column).matches("(\\p{L}[^ :]*)?");
    }
    boolean aboutN = Math.abs(above.span() - layout.order()) <= 1 + layout.order() / 10;
    boolean rowLabel = layout.labelled() && above.holds(layout.body().get(0).lead);
    if (above.span() > 1 && aboutN && (names || rowLabel)) {
      throw new LayoutDiagnosis(grid).neitherTitleNorHeader(above, layout.order());
    }
  }

  private void requireNumbers() {
    for (int i = 0; i < layout.order(); i++) {
      GridRow row = layout.body().get(i);
      GridRow.Fault fault = row.faultFrom(layout.firstColumn());
      if (fault != null) {
        List<String> labels = layout.columnLabels();
        String label = labels.isEmpty() ? "" : labels.get(fault.column() - layout.origin(i));
        throw grid.place().cell(row.line, fault.column(), label).invalid(fault.cause());
      }
    }
  }

  /** A row may stop early only in a lower triangle. Elsewhere it has lost cells. */
  private void requireWholeRows() {
    int n = layout.order();
    int first = layout.firstColumn();
    int diagonal = 0;
    boolean lower = true;
    for (int i = 0; i < n; i++) {
      lower &= layout.body().get(i).end - first <= i + 1;
      diagonal |= Double.isNaN(layout.value(i, i)) ? 0 : 1;
    }
    for (int i = 0; i < n; i++) {
      GridRow row = layout.body().get(i);
      int needed = lower ? i + diagonal : n;
      if (row.reach - first < needed) {
        throw grid.place()
            .line(row.line)
            .invalid(
                "The row has %s, but needs %s. Write an unknown entry as NA."
                    .formatted(counted(row.reach - first, "value"), needed));
      }
    }
  }
}
