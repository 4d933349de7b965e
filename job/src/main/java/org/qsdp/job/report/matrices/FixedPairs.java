package org.qsdp.job.report.matrices;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.report.text.TopK;
import org.qsdp.job.results.Change;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/** A scenario's pairs beside the estimates that they replaced: of each portfolio, its last date. */
final class FixedPairs {
  static final List<Column<?>> COLUMNS = List.of(Column.FIXED_PAIRS, Column.FIXED_COMMON_DAYS);

  private static final int MOST_PORTFOLIOS = 200;
  private static final int OPEN_PORTFOLIOS = 4;

  /** The portfolios share so many lines equally. */
  private static final int MOST_PAIRS = 600;

  record View(
      boolean dated,
      List<Matrix> open,
      List<Matrix> folded,
      String foldedCount,
      boolean incomplete) {}

  /** The count of the pairs that are left out is empty if it is 0. */
  record Matrix(String id, String status, List<PairLine> pairs, String leftOut) {}

  /** One more than is shown, to know whether any is left out. */
  private final TopK<ShownRow> latest = new TopK<>(MOST_PORTFOLIOS + 1);

  void add(ShownRow shown, Optional<PortfolioDay> day) {
    if (!shown.row().find(Column.FIXED_PAIRS).orElse(List.of()).isEmpty()) {
      latest.offer(shown.key(), day.map(known -> known.date().toEpochDay()).orElse(0L), shown);
    }
  }

  List<ShownRow> shown() {
    return latest.ranked().stream().limit(MOST_PORTFOLIOS).toList();
  }

  /** Null if no row has a fixed pair. The details hold the labels of the {@link #shown} rows. */
  @Nullable View view(Map<String, ResultRow> details, boolean dated) {
    List<ShownRow> rows = shown();
    if (rows.isEmpty()) {
      return null;
    }
    List<Matrix> all =
        rows.stream()
            .map(ShownRow::row)
            .map(row -> matrix(row, details.getOrDefault(row.id(), row), MOST_PAIRS / rows.size()))
            .toList();
    int open = Math.min(OPEN_PORTFOLIOS, all.size());
    return new View(
        dated,
        all.subList(0, open),
        all.subList(open, all.size()),
        Figures.countOrEmpty(all.size() - open),
        latest.ranked().size() > MOST_PORTFOLIOS);
  }

  private static Matrix matrix(ResultRow row, ResultRow details, int most) {
    List<Change> pairs = row.get(Column.FIXED_PAIRS);
    List<Integer> commonDays = row.find(Column.FIXED_COMMON_DAYS).orElse(List.of());
    List<PairLine> lines =
        IntStream.range(0, Math.min(most, pairs.size()))
            .mapToObj(k -> PairLine.of(details, pairs, commonDays, k))
            .toList();
    return new Matrix(
        Excerpt.name(row.id()),
        row.status().isSuccess() ? "" : row.status().label(),
        lines,
        Figures.countOrEmpty(pairs.size() - lines.size()));
  }
}
