package org.qsdp.job.input;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qsdp.io.Admission;
import org.qsdp.io.Format;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.InstanceFile;
import org.qsdp.io.Outline;
import org.qsdp.io.Place;
import org.qsdp.io.Position;
import org.qsdp.io.ReadRequest;
import org.qsdp.io.Source;
import org.qsdp.io.json.JsonLinesFormat;
import org.qsdp.job.input.parquet.MatrixTable;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.job.parquet.PageStart;
import org.qsdp.job.parquet.ParquetFile;
import org.qsdp.job.plan.Cost;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.storage.ReadRetries;
import org.qsdp.option.NcmOptions;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/** Estimates what a file costs, reading as little of it as will do. */
record CostSurvey(InputFile file, Function<String, Source> files, SolveOptions options) {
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

  /** A smaller file of matrices is not worth opening: it is one slice, costed by its size. */
  private static final long SMALLEST_OPENED = 1 << 20;

  /** A slice of a gzip file is reached by unpacking all before it, at about this cost a byte. */
  private static final double UNPACKING_COST = 4e-9;

  /** A slice should cost at least this many times as much as reaching the next one does. */
  private static final double WORK_PER_REACH = 4;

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
    if (!file.isParquet()) {
      return whole(costOfText(file.size()));
    }
    String message = file.name() + " cannot be read: " + Failures.describe(failure);
    return List.of(new Slice.Refused(file, Status.INVALID_INPUT, message));
  }

  private List<Slice> read() throws IOException {
    if (file.isParquet() && !file.path().isEmpty()) {
      try {
        ParquetFile parquet = ParquetFile.open(files.apply(file.uri()));
        if (MatrixTable.isOne(parquet)) {
          return rowGroups(MatrixTable.of(parquet, new Place(file.name())));
        }
      } catch (InputException wrong) {
        return List.of(new Slice.Refused(file, wrong.status(), wrong.getMessage()));
      }
    }
    Format format = file.reader(files);
    boolean matrices = format.kind().equals(Identity.NCM);
    boolean sizeTells = matrices && !file.isGzipped() && !file.isParquet();
    if (sizeTells && file.size() < SMALLEST_OPENED) {
      return whole(costOfText(file.size()));
    }
    ReadRequest request =
        new ReadRequest(files.apply(file.uri()), file.id(), options.values(), Admission.ANY);
    try (InstanceFile reader = format.read(request, Position.START)) {
      if (matrices) {
        return matrices(reader, format, sizeTells);
      }
      return format instanceof JsonLinesFormat ? lines(reader, format) : whole(cost(reader.skim()));
    }
  }

  /** The first matrix is usually the only one, and a triangle shows its order only at its end. */
  private List<Slice> matrices(InstanceFile reader, Format format, boolean sizeTells)
      throws IOException {
    double first = sizeTells && reader.advance() ? costOfText(file.size()) : cost(reader.skim());
    Optional<Outline> next = reader.skim();
    if (next.isEmpty()) {
      return whole(first);
    }
    Runs runs = new Runs(format, Position.START);
    runs.add(sizeTells ? cost(next) : first, next.get().position());
    for (; next.isPresent(); next = reader.skim()) {
      runs.add(cost(next), reader.position());
    }
    return runs.all();
  }

  /** Gathers consecutive instances into runs. */
  private final class Runs {
    private final List<Slice> runs = new ArrayList<>();
    private final Format format;
    private Position start;
    private long count;
    private double cost;

    Runs(Format format, Position start) {
      this.format = format;
      this.start = start;
    }

    void add(double instanceCost, Position next) {
      count++;
      cost += instanceCost;
      double reaching =
          next.offset() == 0
              ? file.size() * format.costOfReaching()
              : file.isGzipped() ? next.offset() * UNPACKING_COST : 0;
      if (cost >= Math.max(RUN_COST, WORK_PER_REACH * reaching)) {
        all();
        start = next;
      }
    }

    /** Ends the current run. */
    List<Slice> all() {
      if (count > 0) {
        runs.add(Slice.Sequential.of(file, start, count, cost));
      }
      count = 0;
      cost = 0;
      return runs;
    }
  }

  private List<Slice> whole(double cost) {
    return List.of(Slice.Sequential.of(file, Position.START, Slice.ALL, Cost.FILE + cost));
  }

  private List<Slice> lines(InstanceFile reader, Format format) throws IOException {
    Runs runs = new Runs(format, reader.position());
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
      runs.add(skim ? cost(outline) : byLength * skimmed / skimmedByLength, reader.position());
    }
    return runs.all();
  }

  private List<Slice> rowGroups(MatrixTable table) throws IOException {
    ParquetFile parquet = table.parquet();
    boolean small =
        IntStream.range(0, parquet.rowGroups()).mapToLong(table::entries).sum() <= SCANNED_ENTRIES;
    List<Slice> slices = new ArrayList<>();
    long first = 0;
    for (int group = 0; group < parquet.rowGroups(); first += parquet.rows(group++)) {
      long rows = parquet.rows(group);
      if (rows > 0) {
        double cost = rows * costOfEntries((double) table.entries(group) / rows);
        Slice.Rows whole =
            new Slice.Rows(file, first, group, 0, table.pageBefore(group, 0), rows, cost);
        slices.addAll(small && table.hasMixedSizes(group) ? runs(table, whole) : List.of(whole));
      }
    }
    return slices;
  }

  /** A row group in runs, from the length of each row. Their mean would hide a few large ones. */
  private List<Slice> runs(MatrixTable table, Slice.Rows whole) throws IOException {
    List<Slice> runs = new ArrayList<>();
    try (ColumnCursor matrices =
        table.parquet().cursor(whole.group(), table.matrices().entries(), 0)) {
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

    return Cost.of(NcmOptions.shape(options.values(), order, false), options.settings());
  }
}
