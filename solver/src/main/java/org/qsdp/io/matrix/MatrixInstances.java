package org.qsdp.io.matrix;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceFile;
import org.qsdp.io.Outline;
import org.qsdp.io.Position;
import org.qsdp.io.ReadRequest;
import org.qsdp.io.bytes.UnpackedSizeCheck;
import org.qsdp.io.grid.Grid;
import org.qsdp.io.grid.MatrixSheet;
import org.qsdp.io.table.TableReader;
import org.qsdp.option.NcmOptions;
import org.qsdp.problem.InvalidProblemException;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Shape;

/** The NCM problems of a table file, one for each sheet. */
public final class MatrixInstances implements InstanceFile {
  private final ReadRequest request;
  private final TableReader table;
  private boolean several;
  private long index;

  /** Why the current sheet could not even be opened. */
  private @Nullable InputException fault;

  private MatrixInstances(ReadRequest request, TableReader table) {
    this.request = request;
    this.table = table;
  }

  public static InstanceFile open(ReadRequest request, Position start) throws IOException {
    MatrixInstances reader = new MatrixInstances(request, TableReader.open(request.source()));
    try {
      if (reader.table.sheetCount() > 1) {
        reader.skipTo(2);
        reader.several = reader.index == 2;
        reader.table.rewind();
        reader.index = 0;
      }
      reader.skipTo(start.index());
      return reader;
    } catch (IOException | RuntimeException e) {
      reader.close();
      throw e;
    }
  }

  @Override
  public Position position() {
    return new Position(index, 0, 1);
  }

  @Override
  public boolean advance() throws IOException {
    fault = null;
    try {
      if (!table.nextSheet()) {
        if (index > 0) {
          return false;
        }
        fault = request.place().invalid("The file is empty.");
      }
    } catch (InputException e) {
      fault = e;
    }
    index++;
    return true;
  }

  @Override
  public Optional<Instance> next() throws IOException {
    return advance()
        ? Optional.of(UnpackedSizeCheck.reconsider(instance(), request.source()))
        : Optional.empty();
  }

  @Override
  public Optional<Outline> skim() throws IOException {
    Position position = position();
    return advance()
        ? Optional.of(new Outline(identity(), position, estimate()))
        : Optional.empty();
  }

  private void skipTo(long target) throws IOException {
    boolean more = true;
    while (more && index < target) {
      more = advance();
    }
  }

  private Instance instance() throws IOException {
    try {
      return fault == null ? load() : new Instance.Refused(identity(), fault);
    } catch (InputException e) {
      return new Instance.Refused(identity(), e);
    } catch (InvalidProblemException e) {
      String cause = InputException.printable(String.valueOf(e.getMessage()));
      return new Instance.Refused(identity(), table.row().place().invalid(cause));
    }
  }

  private Instance load() throws IOException {
    LabelledMatrix matrix = MatrixSheet.read(table, Entries.NUMBERS, this::admit);
    NcmProblem problem = NcmProblem.of(matrix.rows);
    if (!matrix.labels.isEmpty()) {
      problem = problem.withLabels(matrix.labels);
    }
    problem = NcmOptions.LIST.apply(problem, request.options());
    request.admit(problem.shape(), table.row().place());
    return new Instance.Loaded(identity(), problem, matrix.warnings);
  }

  private Optional<Shape> estimate() throws IOException {
    try {
      return fault == null
          ? Optional.of(admit(Math.max(1, Grid.estimateOrder(table, this::admit))))
          : Optional.empty();
    } catch (InputException e) {
      return Optional.empty();
    }
  }

  private Shape admit(int order) {
    return request.admit(new Shape.Ncm(order, request.hasBounds()), table.row().place());
  }

  private Identity identity() {
    return (several ? request.part(table.sheetName()) : request).identity(Identity.NCM);
  }

  @Override
  public void close() throws IOException {
    table.close();
  }
}
