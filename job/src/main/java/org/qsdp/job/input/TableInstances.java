package org.qsdp.job.input;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.parquet.column.ColumnDescriptor;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.job.plan.Loading;
import org.qsdp.problem.InvalidProblemException;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/** The NCM problems in a slice of a Parquet table. */
final class TableInstances implements InstanceReader {
  private final MatrixTable table;
  private final Slice.Rows slice;
  private final Loading loading;
  private final Map<ColumnDescriptor, ColumnCursor> cursors = new HashMap<>();
  private long taken;

  /** Once a page of matrices or labels is damaged, the slice's later rows cannot be found in it. */
  private @Nullable InputException damage;

  TableInstances(MatrixTable table, Slice.Rows slice, Loading loading) {
    this.table = table;
    this.slice = slice;
    this.loading = loading;
  }

  @Override
  public Optional<Instance> next() throws IOException {
    if (taken == slice.count()) {
      return Optional.empty();
    }
    Identity identity = identity();
    Instance instance = damage == null ? load(identity) : refuse(identity, damage.status(), damage);
    taken++;
    return Optional.of(instance);
  }

  @Override
  public Optional<Identity> skip() throws IOException {
    if (taken == slice.count()) {
      return Optional.empty();
    }
    // Cursors open at the current row, so those that would fall behind are dropped.
    drop(table.matrices());
    table.labels().ifPresent(this::drop);
    Identity identity = identity();
    taken++;
    return Optional.of(identity);
  }

  @Override
  public void close() {
    cursors.values().forEach(ColumnCursor::close);
  }

  private Identity identity() throws IOException {
    ColumnCursor ids = cursor(table.ids());
    String id = ids.isPresent() ? ids.text() : "";
    ids.advance();
    InputFile file = slice.file();
    return new Identity(
        id.isEmpty() ? file.id() + "#" + rowNumber() : id, file.name(), InputFile.NCM, Map.of());
  }

  private Instance load(Identity identity) throws IOException {
    try {
      List<String> labels = labels();
      ColumnCursor matrices = cursor(table.matrices());
      try {
        NcmProblem problem = problem(matrices.numbers(this::admit));
        problem = loading.withOptions(labels.isEmpty() ? problem : problem.withLabels(labels));
        admit(problem.shape());
        return new Instance.Loaded(identity, problem, List.of());
      } catch (InvalidProblemException wrong) {
        return refuse(identity, Status.INVALID_INPUT, wrong);
      } catch (NoRoom large) {
        if (large.midRow) {
          matrices.skipRow();
        }
        return refuse(identity, Status.TOO_LARGE, large);
      }
    } catch (InputException failure) {
      damage = failure;
      return refuse(identity, failure.status(), failure);
    }
  }

  private static NcmProblem problem(double[] entries) {
    if (entries.length == 0) {
      throw new InvalidProblemException("The matrix is null or empty.");
    }
    return NcmProblem.of((int) Math.round(Math.sqrt(entries.length)), entries);
  }

  private List<String> labels() throws IOException {
    if (table.labels().isEmpty()) {
      return List.of();
    }
    return cursor(table.labels().get()).list(label -> label.isPresent() ? label.text() : "");
  }

  /** Asks for the memory of the smallest matrix with this many entries. */
  private void admit(int entries) {
    refusal(new Shape.Ncm((long) Math.ceil(Math.sqrt(entries)), false))
        .ifPresent(
            reason -> {
              throw new NoRoom(reason, true);
            });
  }

  private void admit(Shape shape) {
    refusal(shape)
        .ifPresent(
            reason -> {
              throw new NoRoom(reason, false);
            });
  }

  private Optional<String> refusal(Shape shape) {
    return loading.admission().check(shape);
  }

  private Instance refuse(Identity identity, Status status, Exception cause) {
    String place =
        cause instanceof InputException ? "" : slice.file().name() + ", row " + rowNumber() + ": ";
    return new Instance.Refused(identity, status, place + cause.getMessage());
  }

  private long rowNumber() {
    return slice.first() + taken + 1;
  }

  private ColumnCursor cursor(ColumnDescriptor column) throws IOException {
    ColumnCursor cursor = cursors.get(column);
    if (cursor == null) {
      cursor = table.parquet().cursor(slice.group(), column, slice.row() + taken);
      cursors.put(column, cursor);
    }
    return cursor;
  }

  private void drop(ColumnDescriptor column) {
    ColumnCursor cursor = cursors.remove(column);
    if (cursor != null) {
      cursor.close();
    }
  }

  /** A matrix is refused for its size, perhaps before all of it has been read. */
  private static final class NoRoom extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final boolean midRow;

    NoRoom(String reason, boolean midRow) {
      super(reason);
      this.midRow = midRow;
    }
  }
}
