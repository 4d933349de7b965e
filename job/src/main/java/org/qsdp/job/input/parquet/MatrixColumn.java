package org.qsdp.job.input.parquet;

import java.io.IOException;
import org.apache.parquet.column.ColumnDescriptor;
import org.qsdp.io.Admission;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.problem.Status;

/** A field of a Parquet table that holds a whole matrix in each row. */
public interface MatrixColumn {
  /** The cursors of the table's leaf columns, each at the current row. */
  @FunctionalInterface
  interface Cursors {
    /** The cursor of one leaf column. */
    ColumnCursor of(ColumnDescriptor leaf) throws IOException;
  }

  /** The matrix of one row is refused, which leaves the other rows readable. */
  final class RowRefusal extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final Status status;

    RowRefusal(Status status, String cause) {
      super(cause);
      this.status = status;
    }

    /** {@code INVALID_INPUT} or {@code TOO_LARGE}. */
    public Status status() {
      return status;
    }
  }

  /** The leaf column of the entries. */
  ColumnDescriptor entries();

  /**
   * Reads a row's matrix, row by row. The cursors move to the next row even if it is refused.
   *
   * @throws RowRefusal if it is wrong or has no room
   */
  double[] read(Cursors cursors, Admission admission) throws IOException;
}
