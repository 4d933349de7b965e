package org.qsdp.job.parquet.encoding;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/**
 * Parquet's codecs, called directly. Parquet's own factory has none for Brotli, knows one of the
 * two forms of legacy LZ4, and keeps two copies of the largest Snappy page outside the heap.
 */
public final class Codecs {
  private static final int GZIP_BUFFER_BYTES = 1 << 16;

  private Codecs() {}

  /** Whether {@link #expand} knows the codec. */
  public static boolean canExpand(CompressionCodec codec) {
    return switch (codec) {
      case UNCOMPRESSED, SNAPPY, GZIP, BROTLI, ZSTD, LZ4, LZ4_RAW -> true;
      default -> false;
    };
  }

  /** Decompresses what remains of a heap buffer. An exception means damage. */
  public static ByteBuffer expand(CompressionCodec codec, ByteBuffer stored, int size)
      throws IOException {
    if (codec == CompressionCodec.UNCOMPRESSED || size == 0) {
      return stored;
    }
    byte[] from = stored.array();
    int start = stored.arrayOffset() + stored.position();
    int length = stored.remaining();
    InputStream in = new ByteArrayInputStream(from, start, length);
    byte[] into = new byte[size];
    int count =
        switch (codec) {
          case SNAPPY ->
              Snappy.uncompressedLength(from, start, length) == size
                  ? Snappy.uncompress(from, start, length, into, 0)
                  : 0;
          case GZIP -> drain(new GZIPInputStream(in, GZIP_BUFFER_BYTES), into);
          case BROTLI -> drain(new BrotliInputStream(in), into);
          case ZSTD -> drain(new ZstdInputStreamNoFinalizer(in), into);
          case LZ4 -> fromHadoopLz4(stored.slice(), into) ? size : fromLz4(stored, into, 0);
          case LZ4_RAW -> fromLz4(stored, into, 0);
          default -> throw new IllegalArgumentException(codec + " cannot be expanded.");
        };
    if (count != size) {
      throw new Damage("a page is not of the size that its header gives.");
    }
    return ByteBuffer.wrap(into);
  }

  /** One block of {@code LZ4_RAW}. */
  public static byte[] toLz4(byte[] bytes) {
    return LZ4Factory.safeInstance().fastCompressor().compress(bytes);
  }

  /** The decoder in plain Java, which checks every bound. */
  private static int fromLz4(ByteBuffer block, byte[] into, int at) {
    int start = block.arrayOffset() + block.position();
    return LZ4Factory.safeInstance()
        .safeDecompressor()
        .decompress(block.array(), start, block.remaining(), into, at);
  }

  /**
   * Under the name LZ4, some writers store one bare block, and others Hadoop's frames: the expanded
   * length, and then blocks that each follow their own length. Only trying tells them apart.
   */
  private static boolean fromHadoopLz4(ByteBuffer frames, byte[] into) {
    int done = 0;
    try {
      while (done < into.length) {
        long end = (long) done + frames.getInt();
        if (end <= done || end > into.length) {
          return false;
        }
        while (done < end) {
          int length = frames.getInt();
          done += fromLz4(frames.slice(frames.position(), length), into, done);
          frames.position(frames.position() + length);
        }
      }
      return true;
    } catch (LZ4Exception | IndexOutOfBoundsException | BufferUnderflowException bare) {
      return false;
    }
  }

  /** Reading on to the end makes the stream test its checksum. */
  private static int drain(InputStream expanded, byte[] into) throws IOException {
    try (expanded) {
      int count = expanded.readNBytes(into, 0, into.length);
      return expanded.read() < 0 ? count : -1;
    }
  }
}
