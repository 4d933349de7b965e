package org.qsdp.job.parquet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** The values of a page, in turn. Parquet decodes them, but for plain doubles, which are copied. */
final class PageValues {
  private final DataPage page;
  private final ColumnDescriptor column;
  private final PrimitiveTypeName type;
  private final @Nullable Dictionary dictionary;
  private final @Nullable DoubleBuffer plainDoubles;
  private @Nullable ValuesReader reader;

  PageValues(DataPage page, ColumnDescriptor column, @Nullable Dictionary dictionary) {
    this.page = page;
    this.column = column;
    this.dictionary = dictionary;
    type = column.getPrimitiveType().getPrimitiveTypeName();
    boolean plain = type == PrimitiveTypeName.DOUBLE && page.encoding() == Encoding.PLAIN;
    plainDoubles =
        plain ? page.values().duplicate().order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer() : null;
  }

  /** The next value: a Double, a Long or a Binary. */
  Object next() throws IOException {
    return switch (type) {
      case DOUBLE ->
          Double.valueOf(plainDoubles == null ? reader().readDouble() : plainDoubles.get());
      case FLOAT -> Double.valueOf(reader().readFloat());
      case INT32 -> Long.valueOf(reader().readInteger());
      case INT64 -> Long.valueOf(reader().readLong());
      case BOOLEAN -> Long.valueOf(reader().readBoolean() ? 1 : 0);
      default -> reader().readBytes();
    };
  }

  /** The number that a value of this column stands for. */
  double number(Object value) {
    if (column.getPrimitiveType().getLogicalTypeAnnotation()
        instanceof DecimalLogicalTypeAnnotation decimal) {
      BigInteger digits =
          value instanceof Binary bytes
              ? new BigInteger(bytes.getBytes())
              : BigInteger.valueOf((Long) value);
      return new BigDecimal(digits, decimal.getScale()).doubleValue();
    }
    return ((Number) value).doubleValue();
  }

  void read(double[] into, int from, int count) throws IOException {
    if (plainDoubles != null) {
      plainDoubles.get(into, from, count);
      return;
    }
    for (int i = from; i < from + count; i++) {
      into[i] = type == PrimitiveTypeName.DOUBLE ? reader().readDouble() : number(next());
    }
  }

  void skip(int count) throws IOException {
    if (plainDoubles != null) {
      plainDoubles.position(plainDoubles.position() + count);
    } else {
      reader().skip(count);
    }
  }

  /** Made on first use, since a page of nulls may have nothing for it to read. */
  private ValuesReader reader() throws IOException {
    if (reader == null) {
      Encoding encoding = page.encoding();
      reader =
          encoding.usesDictionary()
              ? encoding.getDictionaryBasedValuesReader(
                  column, ValuesType.VALUES, requireNonNull(dictionary, "a dictionary is missing."))
              : encoding.getValuesReader(column, ValuesType.VALUES);
      reader.initFromPage(page.count(), ByteBufferInputStream.wrap(page.values().duplicate()));
    }
    return reader;
  }
}
