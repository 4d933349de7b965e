package org.qsdp.job.report;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.report.text.TopK;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.problem.Status;

/** The stationary results, by how much nearer the best matrix may be. */
final class LocalMinima {
  static final List<Column<?>> COLUMNS = List.of(Column.DISTANCE, Column.DISTANCE_BOUND);

  private static final int MOST = 50;
  private static final int OPEN = 8;

  record View(
      String count, List<Line> open, List<Line> folded, String foldedCount, String leftOut) {}

  record Line(String id, String distance, String bound, String gap, String share) {}

  private final TopK<ResultRow> widest = new TopK<>(MOST);
  private long rows;

  void add(ResultRow row) {
    if (row.status() == Status.STATIONARY) {
      rows++;
      double distance = row.find(Column.DISTANCE).orElse(0.0);
      widest.offer(row.id(), distance > 0 ? gap(row) / distance : 0, row);
    }
  }

  /** Null if no row is stationary. */
  @Nullable View view() {
    if (rows == 0) {
      return null;
    }
    List<Line> lines = widest.ranked().stream().map(LocalMinima::line).toList();
    int open = Math.min(OPEN, lines.size());
    return new View(
        Figures.count(rows, "instance", "instances"),
        lines.subList(0, open),
        lines.subList(open, lines.size()),
        Figures.countOrEmpty(lines.size() - open),
        Figures.countOrEmpty(rows - lines.size()));
  }

  private static double gap(ResultRow row) {
    return Math.max(
        0, row.find(Column.DISTANCE).orElse(0.0) - row.find(Column.DISTANCE_BOUND).orElse(0.0));
  }

  private static Line line(ResultRow row) {
    double distance = row.find(Column.DISTANCE).orElse(Double.NaN);
    return new Line(
        Excerpt.name(row.id()),
        Figures.significant(distance, 6),
        Figures.significant(row.find(Column.DISTANCE_BOUND).orElse(Double.NaN), 6),
        Figures.number(gap(row)),
        Figures.number(100 * gap(row) / distance) + "%");
  }
}
