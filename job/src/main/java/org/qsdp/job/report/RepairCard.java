package org.qsdp.job.report;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.report.chart.HeatMap;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.results.Change;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/**
 * One repaired matrix: where it changed, and the pairs that moved most.
 *
 * @param suspect an asset that is in nearly all those pairs, or an empty string
 */
record RepairCard(
    Repairs.Measures measures, @Nullable HeatMap map, List<Pair> pairs, String suspect) {
  static final List<Column<?>> COLUMNS =
      List.of(Column.INSTANCE_ID, Column.N, Column.LABELS, Column.TOP_CHANGES, Column.CHANGE_MAP);

  private static final int LONGEST_LABEL = 60;

  /** A move this much smaller than the largest is the solver's tolerance at work. */
  private static final double NOISE = 1e-5;

  /** Of the ten that the table holds. */
  private static final int MOST_PAIRS = 8;

  record Pair(String first, String second, String before, String after, String change) {}

  static RepairCard of(Repairs.Measures measures, ResultRow row) {
    List<String> labels = row.find(Column.LABELS).orElse(List.of());
    IntFunction<String> name = i -> i < labels.size() ? labels.get(i) : Integer.toString(i + 1);
    List<Change> changes = withoutNoise(row.find(Column.TOP_CHANGES).orElse(List.of()));
    List<Integer> moved =
        changes.stream()
            .filter(change -> change.before() != null)
            .flatMap(change -> Stream.of(change.row(), change.column()))
            .toList();
    List<Integer> mostMovedFirst =
        moved.stream()
            .distinct()
            .sorted(Comparator.comparingInt(asset -> -Collections.frequency(moved, asset)))
            .toList();
    HeatMap map =
        row.find(Column.CHANGE_MAP)
            .map(cells -> HeatMap.of(cells, row.get(Column.N), name, mostMovedFirst))
            .orElse(null);
    boolean oneStandsOut =
        !moved.isEmpty() && Collections.frequency(moved, mostMovedFirst.get(0)) >= MOST_PAIRS;
    return new RepairCard(
        measures,
        map,
        changes.stream().map(change -> pair(change, name)).toList(),
        oneStandsOut ? Excerpt.of(name.apply(mostMovedFirst.get(0)), LONGEST_LABEL) : "");
  }

  private static List<Change> withoutNoise(List<Change> changes) {
    double noise = changes.isEmpty() ? 0 : NOISE * Math.abs(move(changes.get(0)));
    return changes.stream().filter(change -> !(Math.abs(move(change)) < noise)).toList();
  }

  /** NaN for an entry that was filled in. */
  private static double move(Change change) {
    Double before = change.before();
    return before == null ? Double.NaN : change.after() - before;
  }

  private static Pair pair(Change change, IntFunction<String> name) {
    Double before = change.before();
    double move = move(change);
    String size = Math.abs(move) < 1e-4 ? Figures.number(move) : Figures.decimals(move, 4);
    return new Pair(
        Excerpt.of(name.apply(change.row()), LONGEST_LABEL),
        Excerpt.of(name.apply(change.column()), LONGEST_LABEL),
        before == null ? "unknown" : Figures.decimals(before, 4),
        Figures.decimals(change.after(), 4),
        before == null ? "filled" : (move > 0 ? "+" : "") + size);
  }
}
