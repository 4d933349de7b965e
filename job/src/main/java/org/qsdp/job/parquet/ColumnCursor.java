package org.qsdp.job.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Source;

/**
 * Walks the values of one leaf column in one row group. A row has at least one value, which may
 * stand for a null or for an empty list.
 */
public final class ColumnCursor implements Closeable {
  private final Source source;
  private final Pages pages;
  private final ColumnReader reader;
  private final PrimitiveTypeName type;
  private final int presentLevel;
  private final int elementLevel;
  private final @Nullable Integer decimalScale;
  private long remaining;
  private int lastLength = 1;

  ColumnCursor(Source source, ColumnDescriptor column, int elementLevel, Pages pages, long row) {
    this.source = source;
    this.pages = pages;
    this.elementLevel = elementLevel;
    type = column.getPrimitiveType().getPrimitiveTypeName();
    presentLevel = column.getMaxDefinitionLevel();
    decimalScale =
        column.getPrimitiveType().getLogicalTypeAnnotation()
                instanceof DecimalLogicalTypeAnnotation decimal
            ? decimal.getScale()
            : null;
    remaining = pages.getTotalValueCount();
    try {
      reader = new ColumnReaderImpl(column, pages, new PrimitiveConverter() {}, null);
    } catch (RuntimeException damage) {
      throw ParquetFile.damaged(source, damage);
    }
    finishRow();
    while (pages.rows() < row) {
      skipRow();
    }
  }

  /** Whether there is a value here, and not a null or an empty list. */
  public boolean isPresent() {
    return reader.getCurrentDefinitionLevel() == presentLevel;
  }

  /** Whether this is an element of a list, which may be a null. */
  public boolean isElement() {
    return reader.getCurrentDefinitionLevel() >= elementLevel;
  }

  /** Whether the row's whole field is null. */
  public boolean isNullField() {
    return reader.getCurrentDefinitionLevel() == 0 && presentLevel > 0;
  }

  /** Whether this is the first value of a row, or the end of the column. */
  public boolean startsRow() {
    return remaining == 0 || reader.getCurrentRepetitionLevel() == 0;
  }

  /** The value of a floating-point, integer or decimal column. */
  public double number() {
    try {
      return switch (type) {
        case DOUBLE -> reader.getDouble();
        case FLOAT -> reader.getFloat();
        default -> decimalScale == null ? (double) integer() : decimal(decimalScale).doubleValue();
      };
    } catch (RuntimeException damage) {
      throw ParquetFile.damaged(source, damage);
    }
  }

  /** The value of a 32-bit or 64-bit integer column, as it is stored. */
  public long integer() {
    try {
      return type == PrimitiveTypeName.INT32 ? reader.getInteger() : reader.getLong();
    } catch (RuntimeException damage) {
      throw ParquetFile.damaged(source, damage);
    }
  }

  public Binary binary() {
    try {
      return reader.getBinary();
    } catch (RuntimeException damage) {
      throw ParquetFile.damaged(source, damage);
    }
  }

  /** The value of a string column, or the digits of an integer. */
  public String text() {
    return type == PrimitiveTypeName.INT32 || type == PrimitiveTypeName.INT64
        ? Long.toString(integer())
        : binary().toStringUsingUTF8();
  }

  /** Moves to the next value. */
  public void advance() {
    try {
      if (remaining == 0) {
        throw new IOException("a column has fewer rows than its group.");
      }
      if (isPresent()) {
        reader.skip();
      }
      if (reader.getCurrentRepetitionLevel() == 0) {
        pages.countRow();
      }
      remaining--;
      reader.consume();
    } catch (IOException | RuntimeException damage) {
      throw ParquetFile.damaged(source, damage);
    }
  }

  /** Moves on to the start of the next row, and returns the number of values that it passed. */
  public long skipRow() {
    long before = remaining;
    advance();
    finishRow();
    return before - remaining;
  }

  /** Reads a row's list, turning each element into a value; a null list reads as an empty one. */
  public <T> List<T> list(Function<ColumnCursor, T> element) {
    List<T> list = new ArrayList<>();
    do {
      if (isElement()) {
        list.add(element.apply(this));
      }
      advance();
    } while (!startsRow());
    return list;
  }

  /**
   * Reads a row's list of numbers, with NaN for a null.
   *
   * @param beforeGrowth hears how many numbers there are at least, before more room is made
   */
  public double[] numbers(IntConsumer beforeGrowth) {
    double[] numbers = new double[(int) Math.min(lastLength, remaining)];
    int count = 0;
    do {
      if (isElement()) {
        if (count == numbers.length) {
          beforeGrowth.accept(count + 1);
          numbers = Arrays.copyOf(numbers, (int) (count + Math.min(count + 1, remaining)));
        }
        numbers[count++] = isPresent() ? number() : Double.NaN;
      }
      advance();
    } while (!startsRow());
    // Neighbours are mostly of one size. A large guess, though, would be memory nobody asked for.
    lastLength = Math.min(count, 1 << 17);
    return count == numbers.length ? numbers : Arrays.copyOf(numbers, count);
  }

  @Override
  public void close() {
    pages.close();
  }

  /** A page may begin in the middle of a row. */
  private void finishRow() {
    while (!startsRow()) {
      advance();
    }
  }

  private BigDecimal decimal(int scale) {
    return type == PrimitiveTypeName.INT32 || type == PrimitiveTypeName.INT64
        ? BigDecimal.valueOf(integer(), scale)
        : new BigDecimal(new BigInteger(binary().getBytes()), scale);
  }
}
