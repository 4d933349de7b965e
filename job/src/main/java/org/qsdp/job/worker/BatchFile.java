package org.qsdp.job.worker;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.output.ResultsFile;
import org.qsdp.job.output.ResultsPart;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.retry.Origin;
import org.qsdp.job.retry.RetryableRow;
import org.qsdp.job.retry.Span;
import org.qsdp.job.retry.UnitIndex;

/**
 * A batch's file while it is written: new rows, rows kept from the file before it, and a footer.
 */
final class BatchFile {
  private final ResultsFile file;
  private final Supplier<UnitIndex> index;
  private final List<RetryableRow> retryable = new ArrayList<>();
  private final Map<String, String> sideInputs = new HashMap<>();
  private long rows;

  /** Starts the file. The index is asked for only if a new row is retryable. */
  BatchFile(OutputStream out, Supplier<UnitIndex> index) throws IOException {
    file = new ResultsFile(out);
    this.index = index;
  }

  /** Adds a new row, which stands for these instances. */
  void add(ResultRow row, Span instances) throws IOException {
    keep(row, RetryableRow.isRetryable(row) ? index.get().origin(instances) : null);
  }

  /** Adds a row of the earlier file, with its origin if it is retryable. */
  void keep(ResultRow row, @Nullable Origin origin) throws IOException {
    if (origin != null) {
      retryable.add(new RetryableRow(rows, row.status(), origin));
    }
    file.add(row);
    rows++;
  }

  /** Makes the last row stand for these instances, where it is retryable. */
  void widenLast(Span instances) {
    int last = retryable.size() - 1;
    if (last >= 0 && retryable.get(last).place() == rows - 1) {
      Origin origin = index.get().origin(instances);
      retryable.set(last, new RetryableRow(rows - 1, retryable.get(last).status(), origin));
    }
  }

  /** Takes over the notes and the stamps of side tables from the file that this one replaces. */
  void inherit(ResultsPart earlier) throws IOException {
    earlier.notes().forEach(file::addNote);
    sideInputs.putAll(earlier.sideInputs());
  }

  /** Adds a line for the run's summary. */
  void addNote(String note) {
    file.addNote(note);
  }

  /** Records the stamps, by URI, of the side tables that the new rows came from. */
  void addSideInputs(Map<String, String> stamps) {
    sideInputs.putAll(stamps);
  }

  /** Writes the footer. */
  void finish() throws IOException {
    RetryableRow.write(retryable, file);
    file.finish(sideInputs);
  }
}
