package org.qsdp.job.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qsdp.io.Admission;
import org.qsdp.io.Format;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.InstanceFile;
import org.qsdp.io.Outline;
import org.qsdp.io.Position;
import org.qsdp.io.ReadRequest;
import org.qsdp.io.Source;
import org.qsdp.io.format.Formats;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.job.parquet.PageStart;
import org.qsdp.job.plan.Cost;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.storage.ReadRetries;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/** Estimates what a file costs, reading as little of it as will do. */
record CostSurvey(InputFile file, Source source, SolveOptions options) {
  /** The length of a number in text, with its separator. */
  private static final double BYTES_PER_ENTRY = 12;

  /** So many lines, or bytes, of JSON Lines are looked into. Later lines go by their length. */
  private static final int SKIMMED_LINES = 1000;

  private static final long SKIMMED_BYTES = 1 << 24;

  /** A table with more entries than this has row groups enough for their means to do. */
  private static final long SCANNED_ENTRIES = 400_000_000;

  /**
   * The cost at which a run of lines or rows ends. Runs are joined once the batch size is known.
   */
  private static final double RUN_COST = 0.02;

  /** The file in slices of any cost. */
  List<Slice> slices() throws IOException {
    try {
      return ReadRetries.run(this::read);
    } catch (IOException failure) {
      if (!ReadRetries.isLasting(failure)) {
        throw new IOException("Cannot read " + file.name() + ": " + Failures.describe(failure));
      }
      return unsurveyed(failure);
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError failure) {
      return unsurveyed(failure);
    }
  }

  /** What defeats the survey may lie in one instance, which an executor can tell from the rest. */
  private List<Slice> unsurveyed(Throwable failure) {
    if (!InputFile.isParquet(file.name())) {
      return whole(costOfText(file.size()));
    }
    String message = file.name() + " cannot be read: " + Failures.describe(failure);
    return List.of(new Slice.Refused(file, Status.INVALID_INPUT, message));
  }

  private List<Slice> read() throws IOException {
    Optional<Format> format = Formats.STANDARD.of(file.name());
    if (format.isEmpty()) {
      return rowGroups();
    }
    if (format.get().kind().equals(Identity.NCM) && !file.isGzipped()) {
      return whole(costOfText(file.size()));
    }
    try (InstanceFile reader =
        format
            .get()
            .read(
                new ReadRequest(source, file.id(), options.values(), Admission.ANY),
                Position.START)) {
      return format.get().name().equals("jsonl") ? lines(reader) : whole(cost(reader.skim()));
    }
  }

  private List<Slice> whole(double cost) {
    return List.of(Slice.Text.of(file, Position.START, Slice.ALL, Cost.FILE + cost));
  }

  private List<Slice> lines(InstanceFile reader) throws IOException {
    List<Slice> runs = new ArrayList<>();
    Position start = reader.position();
    long count = 0;
    double cost = 0;
    double skimmed = 0;
    double skimmedByLength = 0;
    while (true) {
      Position line = reader.position();
      boolean skim = line.index() < SKIMMED_LINES && line.offset() < SKIMMED_BYTES;
      Optional<Outline> outline = skim ? reader.skim() : Optional.empty();
      if (skim ? outline.isEmpty() : !reader.advance()) {
        break;
      }
      double byLength = costOfText(reader.position().offset() - line.offset());
      if (skim) {
        skimmed += cost(outline);
        skimmedByLength += byLength;
      }
      cost += skim ? cost(outline) : byLength * skimmed / skimmedByLength;
      count++;
      if (cost >= RUN_COST) {
        runs.add(Slice.Text.of(file, start, count, cost));
        start = reader.position();
        count = 0;
        cost = 0;
      }
    }
    if (count > 0) {
      runs.add(Slice.Text.of(file, start, count, cost));
    }
    return runs;
  }

  private List<Slice> rowGroups() throws IOException {
    try {
      MatrixTable table = MatrixTable.open(file, source);
      boolean small =
          IntStream.range(0, table.rowGroups()).mapToLong(table::entries).sum() <= SCANNED_ENTRIES;
      List<Slice> slices = new ArrayList<>();
      long first = 0;
      for (int group = 0; group < table.rowGroups(); first += table.rows(group++)) {
        if (table.rows(group) > 0) {
          double cost =
              table.rows(group) * costOfEntries((double) table.entries(group) / table.rows(group));
          Slice.Rows whole =
              new Slice.Rows(
                  file, first, group, 0, table.pageBefore(group, 0), table.rows(group), cost);
          slices.addAll(small && table.hasMixedSizes(group) ? runs(table, whole) : List.of(whole));
        }
      }
      return slices;
    } catch (InputException wrong) {
      return List.of(new Slice.Refused(file, wrong.status(), String.valueOf(wrong.getMessage())));
    }
  }

  /** A row group in runs, from the length of each row. Their mean would hide a few large ones. */
  private List<Slice> runs(MatrixTable table, Slice.Rows whole) throws IOException {
    List<Slice> runs = new ArrayList<>();
    try (ColumnCursor matrices = table.parquet().cursor(whole.group(), table.matrices(), 0)) {
      for (long row = 0; row < whole.count(); ) {
        long start = row;
        double cost = 0;
        for (; row < whole.count() && cost < RUN_COST; row++) {
          cost += costOfEntries((double) matrices.skipRow());
        }
        PageStart page = table.pageBefore(whole.group(), start);
        runs.add(
            new Slice.Rows(
                file, whole.first() + start, whole.group(), start, page, row - start, cost));
      }
      return runs;
    } catch (InputException damage) {
      // The executors say which rows that costs.
      return List.of(whole);
    } catch (UncheckedIOException failure) {
      throw requireNonNull(failure.getCause());
    }
  }

  private double cost(Optional<Outline> outline) {
    return Cost.of(
        outline.flatMap(Outline::shape).orElse(new Shape.Ncm(1, false)), options.settings());
  }

  private double costOfText(long bytes) {
    return costOfEntries(bytes / BYTES_PER_ENTRY);
  }

  private double costOfEntries(double entries) {
    long order = Math.min(Math.round(Math.sqrt(Math.max(entries, 1))), Shape.MAX_ORDER);
    boolean bounded = options.hasBounds();
    return Cost.of(new Shape.Ncm(order, bounded), options.settings());
  }
}
