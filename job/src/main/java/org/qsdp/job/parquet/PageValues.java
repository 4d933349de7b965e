package org.qsdp.job.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * The values of a page, in turn: {@link #next} decodes one, and the accessors give it. Plain values
 * and dictionaries are read here, without boxing. Parquet decodes the rarer encodings.
 */
final class PageValues {
  private static final int INT96_BYTES = 12;
  private static final int HALF_BYTES = 2;
  private static final ByteBuffer NO_BYTES = ByteBuffer.allocate(0);

  /** Writers put 128 to 2,048 values in a block of deltas. */
  private static final int LARGEST_DELTA_BLOCK = 1 << 16;

  /** The entries of a chunk's dictionary. Each text is decoded once, when it is first met. */
  static final class Entries {
    private final long[] bits;
    private final ByteBuffer[] bytes;
    private final @Nullable String[] texts;

    Entries(ByteBuffer plain, int count, ColumnDescriptor column) throws IOException {
      PageValues values =
          new PageValues(
              new DataPage(count, NO_BYTES, NO_BYTES, plain, Encoding.PLAIN), column, null);
      bits = new long[count];
      bytes = new ByteBuffer[values.isBinary ? count : 0];
      texts = new String[bytes.length];
      for (int i = 0; i < count; i++) {
        values.next();
        bits[i] = values.bits;
        if (values.isBinary) {
          bytes[i] = values.bytes;
        }
      }
    }
  }

  private final DataPage page;
  private final ColumnDescriptor column;
  private final PrimitiveTypeName type;
  private final @Nullable LogicalTypeAnnotation meaning;
  private final boolean isBinary;
  private final @Nullable Entries dictionary;
  private final @Nullable ByteBuffer plain;

  // Made on first use, since a page of nulls may have nothing for them to read.
  private @Nullable RunReader indices;
  private @Nullable ValuesReader reader;

  // The present value: an integer or the bits of a double, or else bytes.
  private long bits;
  private ByteBuffer bytes = NO_BYTES;
  private int index;

  PageValues(DataPage page, ColumnDescriptor column, @Nullable Entries dictionary)
      throws IOException {
    this.page = page;
    this.column = column;
    type = column.getPrimitiveType().getPrimitiveTypeName();
    meaning = column.getPrimitiveType().getLogicalTypeAnnotation();
    isBinary = type.javaType == Binary.class;
    if (page.encoding().usesDictionary() && dictionary == null) {
      throw new IOException("a dictionary is missing.");
    }
    this.dictionary = page.encoding().usesDictionary() ? dictionary : null;
    if (page.encoding() == Encoding.BYTE_STREAM_SPLIT) {
      plain = joinStreams(page.values(), width());
    } else if (page.encoding() == Encoding.PLAIN && type != PrimitiveTypeName.BOOLEAN) {
      plain = page.values().slice().order(ByteOrder.LITTLE_ENDIAN);
    } else {
      plain = null;
    }
  }

  void next() throws IOException {
    if (plain != null) {
      nextPlain(plain);
    } else if (dictionary != null) {
      index = indices().take();
      bits = dictionary.bits[index];
      if (isBinary) {
        bytes = dictionary.bytes[index];
      }
    } else {
      nextDecoded(reader());
    }
  }

  long integer() {
    return bits;
  }

  Binary binary() {
    return Binary.fromConstantByteBuffer(bytes.duplicate());
  }

  double number() {
    if (type == PrimitiveTypeName.DOUBLE || type == PrimitiveTypeName.FLOAT) {
      return Double.longBitsToDouble(bits);
    }
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
      BigInteger digits = isBinary ? new BigInteger(binary().getBytes()) : BigInteger.valueOf(bits);
      return new BigDecimal(digits, decimal.getScale()).doubleValue();
    }
    if (type == PrimitiveTypeName.FIXED_LEN_BYTE_ARRAY && bytes.remaining() == HALF_BYTES) {
      return fromHalf(bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).getShort());
    }
    if (isBinary) {
      throw new IllegalStateException(column + " holds no numbers.");
    }
    return bits < 0 && isUnsigned() ? Double.parseDouble(text()) : (double) bits;
  }

  String text() {
    if (!isBinary) {
      return switch (type) {
        case DOUBLE, FLOAT -> Double.toString(number());
        case INT32 -> isUnsigned() ? Integer.toUnsignedString((int) bits) : Long.toString(bits);
        default -> isUnsigned() ? Long.toUnsignedString(bits) : Long.toString(bits);
      };
    }
    String text = dictionary == null ? null : dictionary.texts[index];
    if (text == null) {
      text =
          new String(
              bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining(), UTF_8);
      if (dictionary != null) {
        dictionary.texts[index] = text;
      }
    }
    return text;
  }

  void read(double[] into, int from, int count) throws IOException {
    if (plain != null && type == PrimitiveTypeName.DOUBLE) {
      plain.asDoubleBuffer().get(into, from, count);
      skip(count);
      return;
    }
    for (int i = from; i < from + count; i++) {
      next();
      into[i] = number();
    }
  }

  void skip(int count) throws IOException {
    if (plain != null && type != PrimitiveTypeName.BINARY) {
      plain.position(Math.toIntExact(plain.position() + (long) count * width()));
      return;
    }
    for (int i = 0; i < count; i++) {
      next();
    }
  }

  private void nextPlain(ByteBuffer in) {
    switch (type) {
      case DOUBLE, INT64 -> bits = in.getLong();
      case FLOAT -> bits = Double.doubleToRawLongBits(in.getFloat());
      case INT32 -> bits = in.getInt();
      default -> {
        int length = type == PrimitiveTypeName.BINARY ? in.getInt() : width();
        bytes = in.slice(in.position(), length);
        in.position(in.position() + length);
      }
    }
  }

  private void nextDecoded(ValuesReader in) {
    switch (type) {
      case INT32 -> bits = in.readInteger();
      case INT64 -> bits = in.readLong();
      case BOOLEAN -> bits = in.readBoolean() ? 1 : 0;
      default -> bytes = ByteBuffer.wrap(in.readBytes().getBytes());
    }
  }

  private boolean isUnsigned() {
    return meaning instanceof IntLogicalTypeAnnotation integer && !integer.isSigned();
  }

  /** The bytes of one value, for a type of fixed size. */
  private int width() {
    return switch (type) {
      case INT32, FLOAT -> Integer.BYTES;
      case INT64, DOUBLE -> Long.BYTES;
      case INT96 -> INT96_BYTES;
      case FIXED_LEN_BYTE_ARRAY -> column.getPrimitiveType().getTypeLength();
      default -> throw new IllegalArgumentException(type + " has no fixed size.");
    };
  }

  private RunReader indices() {
    if (indices == null) {
      ByteBuffer in = page.values().duplicate();
      int width = in.get();
      indices = new RunReader(in, width);
    }
    return indices;
  }

  private ValuesReader reader() throws IOException {
    if (reader == null) {
      if (page.encoding().name().startsWith("DELTA")) {
        requireModestDeltas();
      }
      reader = page.encoding().getValuesReader(column, ValuesType.VALUES);
      reader.initFromPage(page.count(), ByteBufferInputStream.wrap(page.values().duplicate()));
    }
    return reader;
  }

  /** Parquet's decoder allocates whatever this header asks for. */
  private void requireModestDeltas() throws IOException {
    ByteBufferInputStream header = ByteBufferInputStream.wrap(page.values().duplicate());
    int block = BytesUtils.readUnsignedVarInt(header);
    int parts = BytesUtils.readUnsignedVarInt(header);
    int count = BytesUtils.readUnsignedVarInt(header);
    if (block > LARGEST_DELTA_BLOCK || parts > block || count > page.count()) {
      throw new IOException("a page has more values than its header gives.");
    }
  }

  /** BYTE_STREAM_SPLIT stores every value's first byte, then every second byte, and so on. */
  private static ByteBuffer joinStreams(ByteBuffer streams, int width) {
    int count = streams.remaining() / width;
    byte[] joined = new byte[count * width];
    for (int stream = 0, from = streams.position(); stream < width && count > 0; stream++) {
      for (int to = stream; to < joined.length; to += width) {
        joined[to] = streams.get(from++);
      }
    }
    return ByteBuffer.wrap(joined).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** IEEE half precision: a sign, five bits of exponent with a bias of 15, and ten of fraction. */
  private static double fromHalf(short half) {
    int exponent = (half >> 10) & 0x1f;
    int fraction = half & 0x3ff;
    double size =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1f -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return half < 0 ? -size : size;
  }
}
