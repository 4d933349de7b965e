package org.qsdp.job.input.parquet;

import static org.qsdp.io.InputException.counted;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.column.ColumnDescriptor;
import org.qsdp.io.Admission;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/** Matrices as lists of n² numbers, or as lists of n rows. */
record ListColumn(ColumnDescriptor entries) implements MatrixColumn {
  static boolean fits(List<ColumnDescriptor> leaves) {
    int nesting = leaves.get(0).getMaxRepetitionLevel();
    return leaves.size() == 1
        && (nesting == 1 || nesting == 2)
        && LogicalTypes.isNumber(leaves.get(0).getPrimitiveType());
  }

  @Override
  public double[] read(Cursors cursors, Admission admission) throws IOException {
    ColumnCursor cursor = cursors.of(entries);
    long left = cursor.valuesLeft();
    BitSet rowStarts = new BitSet();
    double[] numbers;
    try {
      numbers = cursor.numbers(count -> admit(count, admission), rowStarts::set);
    } catch (RowRefusal soFar) {
      // The message must give the need of the whole matrix.
      cursor.skipRow();
      admit(left - cursor.valuesLeft(), admission);
      throw soFar;
    }
    if (numbers.length == 0) {
      throw new RowRefusal(Status.INVALID_INPUT, "The matrix is null or empty.");
    }
    int rows = rowStarts.cardinality();
    if (rows > 0
        && ((long) rows * rows != numbers.length
            || rowStarts.stream().anyMatch(start -> start % rows != 0))) {
      throw new RowRefusal(
          Status.INVALID_INPUT,
          "The matrix is not square: it has %s, and not all of them have that many entries."
              .formatted(counted(rows, "row")));
    }
    return numbers;
  }

  /** Asks for the memory of the smallest matrix with this many entries. */
  private static void admit(long count, Admission admission) {
    Optional<String> refusal =
        admission.check(new Shape.Ncm((long) Math.ceil(Math.sqrt((double) count)), false));
    if (refusal.isPresent()) {
      throw new RowRefusal(Status.TOO_LARGE, refusal.get());
    }
  }
}
