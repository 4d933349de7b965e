package org.qsdp.job.report.matrices;

import java.util.List;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/**
 * A row that a section may show.
 *
 * @param batch that of its file
 * @param key the same for all dates of one portfolio, of which a section shows one
 */
record ShownRow(int batch, ResultRow row, String key) {
  private static final int LONGEST_LABEL = 60;

  /** The name of an asset, or its number from 1 if the row has no labels. */
  static String label(ResultRow details, int asset) {
    List<String> labels = details.find(Column.LABELS).orElse(List.of());
    return asset < labels.size()
        ? Excerpt.of(labels.get(asset), LONGEST_LABEL)
        : Integer.toString(asset + 1);
  }

  /** A number of the row as a person reads it, or a dash. */
  static String figure(ResultRow row, Column<Double> column) {
    return Figures.number(row.find(column).orElse(Double.NaN));
  }

  /** The same for a count. */
  static String count(ResultRow row, Column<Integer> column) {
    return row.find(column).map(count -> Figures.count(count)).orElse(Figures.NONE);
  }
}
