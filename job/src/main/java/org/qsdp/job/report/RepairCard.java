package org.qsdp.job.report;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.results.Change;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/** One repaired matrix: where it changed, and the pairs that moved most. */
record RepairCard(Repairs.Measures measures, @Nullable HeatMap map, List<Pair> pairs) {
  static final List<Column<?>> COLUMNS =
      List.of(Column.INSTANCE_ID, Column.N, Column.LABELS, Column.TOP_CHANGES, Column.CHANGE_MAP);

  private static final int LONGEST_LABEL = 60;

  record Pair(String first, String second, String before, String after, String change) {}

  static RepairCard of(Repairs.Measures measures, ResultRow row) {
    List<String> labels = row.find(Column.LABELS).orElse(List.of());
    IntFunction<String> name = i -> i < labels.size() ? labels.get(i) : Integer.toString(i + 1);
    HeatMap map =
        row.find(Column.CHANGE_MAP)
            .map(cells -> HeatMap.of(cells, row.get(Column.N), name))
            .orElse(null);
    List<Pair> pairs =
        row.find(Column.TOP_CHANGES).orElse(List.of()).stream()
            .map(change -> pair(change, name))
            .toList();
    return new RepairCard(measures, map, pairs);
  }

  private static Pair pair(Change change, IntFunction<String> name) {
    Double before = change.before();
    double move = before == null ? Double.NaN : change.after() - before;
    String size = Math.abs(move) < 1e-4 ? Figures.number(move) : Figures.decimals(move, 4);
    return new Pair(
        Excerpt.of(name.apply(change.row()), LONGEST_LABEL),
        Excerpt.of(name.apply(change.column()), LONGEST_LABEL),
        before == null ? "unknown" : Figures.decimals(before, 4),
        Figures.decimals(change.after(), 4),
        before == null ? "filled" : (move > 0 ? "+" : "") + size);
  }
}
