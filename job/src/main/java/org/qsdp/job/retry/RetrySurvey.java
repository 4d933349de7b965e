package org.qsdp.job.retry;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.qsdp.job.output.ResultsTable;
import org.qsdp.problem.Status;

/**
 * What there is to retry in a results table.
 *
 * @param parts the files that have retryable rows, in order
 * @param wholeSources the sources that gave one row, which is retryable
 */
public record RetrySurvey(List<Part> parts, Set<String> wholeSources) {
  /** The survey of a run that retries nothing. */
  public static final RetrySurvey NOTHING = new RetrySurvey(List.of(), Set.of());

  /** A batch's file, the number of its retryable rows, and whether one of them is a crash. */
  public record Part(int batch, int rows, boolean crashed) {}

  /** Reads the footers of the table. */
  public static RetrySurvey of(ResultsTable table) throws IOException {
    List<Part> parts = new ArrayList<>();
    Set<String> wholeSources = new HashSet<>();
    table.forEachPart(
        part -> {
          List<RetryableRow> rows = RetryableRow.read(part);
          if (!rows.isEmpty()) {
            boolean crashed = rows.stream().anyMatch(row -> row.status() == Status.CRASHED);
            parts.add(new Part(part.batch(), rows.size(), crashed));
          }
          rows.stream()
              .map(RetryableRow::origin)
              .filter(Origin::isWholeSource)
              .forEach(origin -> wholeSources.add(origin.source()));
        });
    return new RetrySurvey(parts, wholeSources);
  }

  /** The number of retryable rows. */
  public long rows() {
    return parts.stream().mapToLong(Part::rows).sum();
  }
}
