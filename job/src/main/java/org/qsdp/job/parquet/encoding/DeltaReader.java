package org.qsdp.job.parquet.encoding;

import java.nio.ByteBuffer;

/**
 * Reads integers in DELTA_BINARY_PACKED. Parquet's own decoder allocates whatever a damaged header
 * asks for; this allocates nothing.
 *
 * <p>After the first value come blocks of differences. A block gives its least difference, and the
 * width in bits of each of its miniblocks, which hold what the differences exceed the least by.
 */
final class DeltaReader {
  private final ByteBuffer in;
  private final int miniblocks;
  private final int miniblockLength;
  private final long count;
  private long taken;
  private long value;

  private long leastDelta;
  private int widthsAt;
  private int miniblock;
  private int width;
  private int leftInMiniblock;
  private long bitOffset;

  /** The offset after the present miniblock, with its padding. */
  private long end;

  DeltaReader(ByteBuffer bytes) {
    in = bytes.slice();
    int blockLength = Math.toIntExact(varint());
    miniblocks = Math.toIntExact(varint());
    if (miniblocks <= 0 || blockLength <= 0 || blockLength % (8L * miniblocks) != 0) {
      throw new Damage("a block of deltas has an impossible size.");
    }
    miniblockLength = blockLength / miniblocks;
    count = varint();
    value = zigzag();
    miniblock = miniblocks;
    end = in.position();
  }

  /** The bytes after all the integers that these bytes begin with. */
  static ByteBuffer after(ByteBuffer bytes) {
    DeltaReader reader = new DeltaReader(bytes);
    for (long deltas = Math.max(reader.count, 0) - 1;
        deltas > 0;
        deltas -= reader.miniblockLength) {
      reader.nextMiniblock();
    }
    return reader.in.position(Math.toIntExact(reader.end)).slice();
  }

  /** The next integer. Sums wrap around, so the caller may cut it to 32 bits. */
  long next() {
    if (taken >= count) {
      throw new Damage("a page has fewer values than its header gives.");
    }
    if (taken++ > 0) {
      if (leftInMiniblock == 0) {
        nextMiniblock();
      }
      leftInMiniblock--;
      value += leastDelta + unpack();
    }
    return value;
  }

  private void nextMiniblock() {
    in.position(Math.toIntExact(end));
    if (miniblock == miniblocks) {
      leastDelta = zigzag();
      widthsAt = in.position();
      in.position(Math.addExact(widthsAt, miniblocks));
      miniblock = 0;
    }
    width = Byte.toUnsignedInt(in.get(widthsAt + miniblock++));
    if (width > Long.SIZE) {
      throw new Damage("a delta has " + width + " bits.");
    }
    leftInMiniblock = miniblockLength;
    bitOffset = (long) Byte.SIZE * in.position();
    end = in.position() + (long) width * miniblockLength / Byte.SIZE;
  }

  private long unpack() {
    long bits = 0;
    for (int done = 0; done < width; ) {
      int shift = (int) (bitOffset % Byte.SIZE);
      int step = Math.min(Byte.SIZE - shift, width - done);
      long part = Byte.toUnsignedLong(in.get((int) (bitOffset / Byte.SIZE))) >>> shift;
      bits |= (part & ((1 << step) - 1)) << done;
      done += step;
      bitOffset += step;
    }
    return bits;
  }

  /** Seven bits to a byte, the lowest first. The high bit says that more follow. */
  private long varint() {
    long number = 0;
    for (int shift = 0, next = -1; next < 0; shift += 7) {
      next = in.get();
      number |= (next & 0x7fL) << shift;
    }
    return number;
  }

  /** 0, 1, 2, 3, ... stand for 0, −1, 1, −2, ... */
  private long zigzag() {
    long code = varint();
    return (code >>> 1) ^ -(code & 1);
  }
}
