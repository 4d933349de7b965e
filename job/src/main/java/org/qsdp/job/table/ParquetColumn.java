package org.qsdp.job.table;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.qsdp.io.cell.CellGrammar;
import org.qsdp.job.parquet.ColumnCursor;
import org.qsdp.job.table.date.InstantDates;

/** Some consecutive cells of one Parquet column. Dates and timestamps read as ISO dates. */
sealed interface ParquetColumn {
  String text(int row);

  /** NaN if the cell holds no number. */
  double number(int row);

  boolean isUnknown(int row);

  /** A floating-point or decimal column. */
  final class Numbers implements ParquetColumn {
    private final double[] values;

    private Numbers(double[] values) {
      this.values = values;
    }

    /** pandas turns a column of numeric tickers with a gap into doubles. */
    @Override
    public String text(int row) {
      double value = values[row];
      return isUnknown(row)
          ? ""
          : value == (long) value ? Long.toString((long) value) : Double.toString(value);
    }

    @Override
    public double number(int row) {
      return values[row];
    }

    @Override
    public boolean isUnknown(int row) {
      return Double.isNaN(values[row]);
    }
  }

  /** Any other column. Spark keeps the numbers of a CSV file as text unless it is told not to. */
  final class Texts implements ParquetColumn {
    private final String[] values;

    Texts(String[] values) {
      this.values = values;
    }

    @Override
    public String text(int row) {
      return values[row];
    }

    @Override
    public double number(int row) {
      return CellGrammar.number(values[row]);
    }

    @Override
    public boolean isUnknown(int row) {
      return CellGrammar.isMissing(values[row]);
    }
  }

  static ParquetColumn read(ColumnCursor cursor, PrimitiveType type, int rows, InstantDates dates) {
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.DOUBLE
        || type.getPrimitiveTypeName() == PrimitiveTypeName.FLOAT
        || type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation) {
      double[] numbers = new double[rows];
      for (int row = 0; row < rows; row++, cursor.advance()) {
        numbers[row] = cursor.isPresent() ? cursor.number() : Double.NaN;
      }
      return new Numbers(numbers);
    }
    String[] texts = new String[rows];
    for (int row = 0; row < rows; row++, cursor.advance()) {
      texts[row] = cursor.isPresent() ? text(cursor, type, dates) : "";
    }
    return new Texts(texts);
  }

  private static String text(ColumnCursor cursor, PrimitiveType type, InstantDates dates) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    if (logical instanceof DateLogicalTypeAnnotation) {
      return LocalDate.ofEpochDay(cursor.integer()).toString();
    }
    if (logical instanceof TimestampLogicalTypeAnnotation timestamp) {
      Instant time =
          Instant.EPOCH.plus(cursor.integer(), ChronoUnit.valueOf(timestamp.getUnit().name()));
      return (timestamp.isAdjustedToUTC()
              ? dates.dateOf(time)
              : LocalDate.ofInstant(time, ZoneOffset.UTC))
          .toString();
    }
    if (type.getPrimitiveTypeName() == PrimitiveTypeName.INT96) {
      return dates.dateOf(ofJulian(cursor.binary().toByteBuffer())).toString();
    }
    return cursor.text().strip();
  }

  /** Spark's default timestamp: the nanosecond of the day, then the Julian day. */
  private static Instant ofJulian(ByteBuffer bytes) {
    long nanos = bytes.order(ByteOrder.LITTLE_ENDIAN).getLong();
    LocalDate day = LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, bytes.getInt());
    return day.atStartOfDay(ZoneOffset.UTC).toInstant().plusNanos(nanos);
  }
}
