package org.qsdp.job.input;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.qsdp.io.InputException;
import org.qsdp.io.Source;
import org.qsdp.job.parquet.PageStart;
import org.qsdp.job.parquet.ParquetFile;

/** A Parquet file whose columns have been found to hold one NCM problem a row. */
record MatrixTable(
    ParquetFile parquet,
    ColumnDescriptor ids,
    ColumnDescriptor matrices,
    Optional<ColumnDescriptor> labels) {

  /** Reads the footer, and throws an {@link InputException} if the columns do not fit. */
  static MatrixTable open(InputFile file, Source source) throws IOException {
    ParquetFile parquet = ParquetFile.open(source);
    Columns columns = new Columns(file, parquet);
    return new MatrixTable(
        parquet,
        columns.require("instance_id", 0, MatrixTable::isText, "a string or an integer"),
        columns.require("matrix", 1, MatrixTable::isNumber, "a flat list of numbers, row by row"),
        columns.find("labels", 1, MatrixTable::isText, "a list of strings"));
  }

  int rowGroups() {
    return parquet.rowGroups();
  }

  long rows(int group) {
    return parquet.rows(group);
  }

  /** The entries of all the matrices in a row group. */
  long entries(int group) {
    return parquet.values(group, matrices);
  }

  /** Whether the footer shows that a row group's matrices are not all of one order. */
  boolean hasMixedSizes(int group) {
    long order = Math.round(Math.sqrt((double) entries(group) / rows(group)));
    return order * order * rows(group) != entries(group);
  }

  PageStart pageBefore(int group, long row) {
    return parquet.pageBefore(group, matrices, row);
  }

  private static boolean isText(PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case BINARY, INT32, INT64 -> !isDecimal(type);
      default -> false;
    };
  }

  private static boolean isNumber(PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case DOUBLE, FLOAT, INT32, INT64 -> true;
      default -> isDecimal(type);
    };
  }

  private static boolean isDecimal(PrimitiveType type) {
    return type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation;
  }

  private record Columns(InputFile file, ParquetFile parquet) {
    ColumnDescriptor require(String name, int nesting, Predicate<PrimitiveType> fits, String kind) {
      List<String> names = parquet.schema().getFields().stream().map(Type::getName).toList();
      return find(name, nesting, fits, kind)
          .orElseThrow(
              () ->
                  InputException.invalid(
                      file.name()
                          + " has no column \""
                          + name
                          + "\". A table of matrices has instance_id, matrix"
                          + " and optionally labels; this one has "
                          + String.join(", ", names)
                          + "."));
    }

    Optional<ColumnDescriptor> find(
        String name, int nesting, Predicate<PrimitiveType> fits, String kind) {
      List<ColumnDescriptor> leaves = parquet.leaves(name);
      if (leaves.isEmpty()) {
        return Optional.empty();
      }
      ColumnDescriptor leaf = leaves.get(0);
      // A column in which every value is null has no list type, when pandas or DuckDB writes it.
      boolean allNull = leaf.getMaxRepetitionLevel() == 0 && nesting > 0 && parquet.isAllNull(leaf);
      if (allNull) {
        return Optional.empty();
      }
      if (leaves.size() > 1
          || leaf.getMaxRepetitionLevel() != nesting
          || !fits.test(leaf.getPrimitiveType())) {
        throw InputException.invalid(
            file.name() + ": the column \"" + name + "\" must be " + kind + ".");
      }
      return Optional.of(leaf);
    }
  }
}
