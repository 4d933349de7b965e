package org.qsdp.job.report.matrices;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.report.text.TopK;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/** What each portfolio's estimate rests on, on the date of its highest condition number. */
final class Estimates {
  static final List<Column<?>> COLUMNS =
      List.of(
          Column.WINDOW_START,
          Column.WINDOW_END,
          Column.WINDOW_RETURNS,
          Column.ASSET_RETURNS,
          Column.CONDITION_NUMBER);

  private static final int MOST_PORTFOLIOS = 250;
  private static final int OPEN_PORTFOLIOS = 8;

  /** Above this, an inverse magnifies the estimate's own error beyond any use. */
  private static final double NEARLY_SINGULAR = 1e6;

  record View(
      boolean dated,
      String nearlySingular,
      List<Line> open,
      List<Line> folded,
      String foldedCount,
      boolean incomplete) {}

  /** The window's dates are empty for a history without dates. */
  record Line(
      String id,
      String n,
      String window,
      String returns,
      String fewest,
      String condition,
      boolean high) {
    static Line of(ResultRow row) {
      double condition = row.find(Column.CONDITION_NUMBER).orElse(Double.NaN);
      return new Line(
          Excerpt.name(row.id()),
          ShownRow.count(row, Column.N),
          row.find(Column.WINDOW_START)
              .map(start -> Excerpt.name(start + " to " + row.find(Column.WINDOW_END).orElse("")))
              .orElse(""),
          ShownRow.count(row, Column.WINDOW_RETURNS),
          row.find(Column.ASSET_RETURNS).orElse(List.of()).stream()
              .min(Integer::compare)
              .map(count -> Figures.count(count))
              .orElse(Figures.NONE),
          Double.isInfinite(condition) ? "singular" : Figures.number(condition),
          condition > NEARLY_SINGULAR);
    }
  }

  /** One more than is shown, to know whether any is left out. */
  private final TopK<ResultRow> worst = new TopK<>(MOST_PORTFOLIOS + 1);

  private long nearlySingular;

  static boolean isEstimate(ResultRow row) {
    return row.find(Column.WINDOW_RETURNS).isPresent();
  }

  void add(ShownRow shown) {
    ResultRow row = shown.row();
    if (isEstimate(row) && row.status().isSuccess()) {
      double condition = row.find(Column.CONDITION_NUMBER).orElse(0.0);
      nearlySingular += condition > NEARLY_SINGULAR ? 1 : 0;
      worst.offer(shown.key(), Math.min(condition, Double.MAX_VALUE), row);
    }
  }

  /** Null if no matrix was estimated here. */
  @Nullable View view(boolean dated) {
    List<Line> lines = worst.ranked().stream().limit(MOST_PORTFOLIOS).map(Line::of).toList();
    if (lines.isEmpty()) {
      return null;
    }
    int open = Math.min(OPEN_PORTFOLIOS, lines.size());
    return new View(
        dated,
        nearlySingular == 0 ? "" : Figures.count(nearlySingular, "matrix is", "matrices are"),
        lines.subList(0, open),
        lines.subList(open, lines.size()),
        Figures.countOrEmpty(lines.size() - open),
        worst.ranked().size() > MOST_PORTFOLIOS);
  }
}
