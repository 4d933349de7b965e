package org.qsdp.job.parquet.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/**
 * The values of a page, in turn: {@link #next} decodes one, and the accessors give it. Any
 * exception means that the page is damaged.
 */
public final class PageValues {
  private static final int INT96_BYTES = 12;
  private static final int HALF_BYTES = 2;
  private static final ByteBuffer NO_BYTES = ByteBuffer.allocate(0);

  /** The entries of a chunk's dictionary. Each text is decoded once, when it is first met. */
  public static final class Entries {
    private final long[] bits;
    private final ByteBuffer[] bytes;
    private final @Nullable String[] texts;

    /** Decodes a dictionary's page. */
    public Entries(ByteBuffer plain, int count, ColumnDescriptor column) throws IOException {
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
  private @Nullable Runnable decoder;

  // The present value: an integer or the bits of a double, or else bytes.
  private long bits;
  private ByteBuffer bytes = NO_BYTES;

  /** The value's place in the dictionary, or the number of plain flags that have been read. */
  private int index;

  /** Stands before the page's first value. */
  public PageValues(DataPage page, ColumnDescriptor column, @Nullable Entries dictionary)
      throws IOException {
    this.page = page;
    this.column = column;
    type = column.getPrimitiveType().getPrimitiveTypeName();
    meaning = column.getPrimitiveType().getLogicalTypeAnnotation();
    isBinary = type.javaType == Binary.class;
    if (page.encoding().usesDictionary() && dictionary == null) {
      throw new Damage("a dictionary is missing.");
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

  /** Decodes the next value. */
  public void next() {
    if (plain != null) {
      nextPlain(plain);
    } else if (dictionary != null) {
      index = indices().take();
      bits = dictionary.bits[index];
      if (isBinary) {
        bytes = dictionary.bytes[index];
      }
    } else {
      if (decoder == null) {
        decoder = decoder(page.values().slice());
      }
      decoder.run();
    }
  }

  /** An integer as it is stored; for a flag, 0 or 1. */
  public long integer() {
    return bits;
  }

  /** Bytes as they are stored. */
  public Binary binary() {
    return Binary.fromConstantByteBuffer(bytes.duplicate());
  }

  /** A floating-point number, an integer or a decimal. */
  public double number() {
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

  /** A string, or the digits of a number. */
  public String text() {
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

  /** Decodes the next numbers into an array. */
  public void read(double[] into, int from, int count) {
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

  /** Passes over the next values. */
  public void skip(int count) {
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
      case BINARY -> bytes = take(in, in.getInt());
      default -> bytes = take(in, width());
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
      default -> throw new Damage(type + " has no fixed size.");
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

  /** What decodes each next value, for the rarer encodings. */
  private Runnable decoder(ByteBuffer in) {
    Encoding encoding = page.encoding();
    if (type == PrimitiveTypeName.BOOLEAN && encoding == Encoding.PLAIN) {
      return () -> bits = (in.get(index / Byte.SIZE) >> (index++ % Byte.SIZE)) & 1;
    }
    if (type == PrimitiveTypeName.BOOLEAN && encoding == Encoding.RLE) {
      RunReader flags = new RunReader(in.position(Integer.BYTES), 1);
      return () -> bits = flags.take();
    }
    if (encoding == Encoding.DELTA_BINARY_PACKED && !isBinary) {
      DeltaReader integers = new DeltaReader(in);
      return () -> bits = type == PrimitiveTypeName.INT32 ? (int) integers.next() : integers.next();
    }
    if (encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && isBinary) {
      DeltaReader lengths = new DeltaReader(in);
      ByteBuffer joined = DeltaReader.after(in);
      return () -> bytes = take(joined, (int) lengths.next());
    }
    if (encoding == Encoding.DELTA_BYTE_ARRAY && isBinary) {
      // Each value is a beginning of the one before, and then an ending of its own.
      DeltaReader beginnings = new DeltaReader(in);
      DeltaReader lengths = new DeltaReader(DeltaReader.after(in));
      ByteBuffer endings = DeltaReader.after(DeltaReader.after(in));
      return () ->
          bytes =
              join(bytes.slice(0, (int) beginnings.next()), take(endings, (int) lengths.next()));
    }
    throw new Damage(encoding + " is no encoding of " + type + ".");
  }

  private static ByteBuffer take(ByteBuffer in, int length) {
    ByteBuffer part = in.slice(in.position(), length);
    in.position(in.position() + length);
    return part;
  }

  private static ByteBuffer join(ByteBuffer first, ByteBuffer second) {
    return ByteBuffer.allocate(first.remaining() + second.remaining())
        .put(first)
        .put(second)
        .flip();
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
