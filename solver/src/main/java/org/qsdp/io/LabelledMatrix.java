package org.qsdp.io;

import static org.qsdp.io.InputException.quote;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;

/** A square matrix as a file gives it: perhaps one triangle, with NaN where it is silent. */
final class LabelledMatrix {
  final double[][] rows;

  /** One for each row, or none. */
  final List<String> labels;

  final List<String> warnings;

  LabelledMatrix(double[][] rows, List<String> labels, List<String> warnings) {
    this.rows = rows;
    this.labels = labels;
    this.warnings = warnings;
  }

  /** Reads the current sheet. The order is offered to {@code admit} before its memory is taken. */
  static LabelledMatrix read(TableReader table, Entries entries, IntConsumer admit)
      throws IOException {
    Grid grid = Grid.read(table, entries, admit);
    Place place = grid.place();
    Layout layout = Layout.find(grid).orElseThrow(() -> new Misfit(grid).explain());
    admit.accept(layout.order());
    Margins margins = Margins.of(layout, place);
    requireNumbers(layout, place);
    boolean upper = isFlushLeftUpperTriangle(layout);
    if (!upper) {
      requireWholeRows(layout, place);
    }
    double[][] rows = new double[layout.order()][];
    for (int i = 0; i < rows.length; i++) {
      int given = margins.rows()[i];
      int first = layout.firstColumn();
      rows[i] = layout.body().get(given).take(upper ? first - given : first, first, rows.length);
    }
    List<String> warnings = new ArrayList<>(table.warnings());
    if (!layout.notes().isEmpty()) {
      GridRow note = layout.notes().get(0);
      String passed = "The text below the matrix, from " + quote(note.lead) + " on, was not read.";
      warnings.add(place.line(note.line).says(passed));
    }
    return new LabelledMatrix(rows, margins.labels(), warnings);
  }

  /** The rows and columns of these labels, in their order; empty if one of them is not here. */
  Optional<double[][]> alignedTo(List<String> wanted) {
    if (labels.equals(wanted)) {
      return Optional.of(rows);
    }
    return Labels.positions(wanted, labels).map(this::select);
  }

  private double[][] select(int[] positions) {
    double[][] selected = new double[positions.length][positions.length];
    for (int i = 0; i < positions.length; i++) {
      for (int j = 0; j < positions.length; j++) {
        selected[i][j] = rows[positions[i]][positions[j]];
      }
    }
    return selected;
  }

  private static void requireNumbers(Layout layout, Place place) {
    for (GridRow row : layout.body()) {
      GridRow.Fault fault = row.faultFrom(layout.firstColumn());
      if (fault != null) {
        List<String> labels = layout.columnLabels();
        String label = labels.isEmpty() ? "" : labels.get(fault.column() - layout.firstColumn());
        throw place.cell(row.line, fault.column(), label).invalid(fault.cause());
      }
    }
  }

  /**
   * Whether row i holds n − i entries from the left edge on, as an upper triangle does once its
   * indentation is lost. Where empty cells fill up the rows, they must also start with 1.
   */
  private static boolean isFlushLeftUpperTriangle(Layout layout) {
    int n = layout.order();
    boolean ragged = true;
    boolean ones = true;
    for (int i = 0; i < n; i++) {
      GridRow row = layout.body().get(i);
      if (row.end - layout.firstColumn() != n - i) {
        return false;
      }
      ragged &= row.reach == row.end;
      ones &= layout.value(i, 0) == 1;
    }
    return ones || (ragged && (n > 2 || layout.value(1, 0) != layout.value(0, 1)));
  }

  /** A row may stop early only in a lower triangle. Elsewhere it has lost cells. */
  private static void requireWholeRows(Layout layout, Place place) {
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
        throw place
            .line(row.line)
            .invalid(
                "The row has %s, but needs %s. Write an unknown entry as NA."
                    .formatted(Misfit.counted(row.reach - first, "value"), needed));
      }
    }
  }
}
