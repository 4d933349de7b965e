package org.qsdp.job.input.parquet;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.io.api.Binary;
import org.qsdp.io.Admission;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/**
 * The matrices of Spark ML, dense or in compressed columns. Each is stored column by column, unless
 * it is marked as transposed.
 *
 * @param leaves those of {@link #FIELDS}, in that order
 */
record SparkMlColumn(List<ColumnDescriptor> leaves) implements MatrixColumn {
  private static final List<String> FIELDS =
      List.of("type", "numRows", "numCols", "colPtrs", "rowIndices", "values", "isTransposed");
  private static final int SPARSE = 0;

  static boolean fits(List<ColumnDescriptor> leaves) {
    return leaves.stream()
            .allMatch(
                leaf ->
                    leaf.getPath().length > 1
                        && leaf.getPrimitiveType().getPrimitiveTypeName().javaType != Binary.class)
        && leaves.stream().map(leaf -> leaf.getPath()[1]).toList().equals(FIELDS)
        && leaves.stream()
            .map(ColumnDescriptor::getMaxRepetitionLevel)
            .toList()
            .equals(List.of(0, 0, 0, 1, 1, 1, 0));
  }

  @Override
  public ColumnDescriptor entries() {
    return leaf("values");
  }

  private ColumnDescriptor leaf(String field) {
    return leaves.get(FIELDS.indexOf(field));
  }

  @Override
  public double[] read(Cursors cursors, Admission admission) throws IOException {
    boolean sparse = scalar(cursors, "type") == SPARSE;
    long rows = scalar(cursors, "numRows");
    long columns = scalar(cursors, "numCols");
    boolean transposed = scalar(cursors, "isTransposed") > 0;
    boolean square = rows > 0 && rows == columns;
    Optional<String> noRoom =
        square ? admission.check(new Shape.Ncm(rows, false)) : Optional.empty();
    long most = square && noRoom.isEmpty() ? rows * rows : 0;
    double[] starts = list(cursors, "colPtrs", most + 1);
    double[] indices = list(cursors, "rowIndices", most);
    double[] values = list(cursors, "values", most);
    if (noRoom.isPresent()) {
      throw new RowRefusal(Status.TOO_LARGE, noRoom.get());
    }
    require(rows > 0, "The matrix is null or empty.");
    require(
        square, "The matrix is not square: it has " + rows + " rows and " + columns + " columns.");
    int n = (int) rows;
    double[] entries = sparse ? dense(n, starts, indices, values) : values;
    require(entries.length == most, "The matrix has other than numRows times numCols values.");
    for (int i = 0; i < n && !transposed; i++) {
      for (int j = 0; j < i; j++) {
        double entry = entries[i * n + j];
        entries[i * n + j] = entries[j * n + i];
        entries[j * n + i] = entry;
      }
    }
    return entries;
  }

  private static double[] dense(int n, double[] starts, double[] indices, double[] values) {
    String wrong = "The indices of the sparse matrix do not fit its size.";
    require(starts.length == n + 1 && indices.length == values.length, wrong);
    double[] entries = new double[n * n];
    for (int j = 0; j < n; j++) {
      require(
          starts[j] >= 0 && starts[j] <= starts[j + 1] && starts[j + 1] <= values.length, wrong);
      for (int k = (int) starts[j]; k < starts[j + 1]; k++) {
        require(indices[k] >= 0 && indices[k] < n, wrong);
        entries[j * n + (int) indices[k]] = values[k];
      }
    }
    return entries;
  }

  /** −1 for a null. */
  private long scalar(Cursors cursors, String field) throws IOException {
    ColumnCursor cursor = cursors.of(leaf(field));
    long value = cursor.isPresent() ? cursor.integer() : -1;
    cursor.advance();
    return value;
  }

  /** A list that is longer than it can be is passed over, and reads as empty. */
  private double[] list(Cursors cursors, String field, long most) throws IOException {
    ColumnCursor cursor = cursors.of(leaf(field));
    try {
      return cursor.numbers(count -> require(count <= most, field + " is too long."));
    } catch (RowRefusal tooLong) {
      cursor.skipRow();
      return new double[0];
    }
  }

  private static void require(boolean sound, String cause) {
    if (!sound) {
      throw new RowRefusal(Status.INVALID_INPUT, cause);
    }
  }
}
