package org.qsdp.job.parquet.encoding;

import java.nio.ByteBuffer;

/**
 * Reads small integers in Parquet's RLE encoding, which holds levels and the indices into a
 * dictionary. It goes a run at a time, so that a list of n² numbers takes a few steps. A header's
 * low bit tells a repeated value from groups of eight packed ones.
 */
public final class RunReader {
  private final ByteBuffer in;
  private final int width;
  private final long mask;
  private int value;
  private int run;
  private long packedLeft;
  private long bits;
  private int bitCount;

  /** A reader at the first of some values, each of this many bits. */
  RunReader(ByteBuffer in, int width) {
    if (width < 0 || width > Integer.SIZE) {
      throw new Damage("an index has " + width + " bits.");
    }
    this.in = in.duplicate();
    this.width = width;
    mask = (1L << width) - 1;
    run = width == 0 ? Integer.MAX_VALUE : 0;
    skip(0);
  }

  /** A reader at the first of a page's levels, which go from 0 to this one. */
  public static RunReader ofLevels(ByteBuffer in, int maxLevel) {
    return new RunReader(in, Integer.SIZE - Integer.numberOfLeadingZeros(maxLevel));
  }

  /** The value here. */
  public int value() {
    return value;
  }

  /** How many values from here on are this one, at least. */
  public int run() {
    return run;
  }

  /** Moves on by no more than {@link #run} values, to a value that the page has. */
  public void skip(int count) {
    run -= count;
    while (run == 0) {
      if (packedLeft > 0) {
        unpack();
      } else {
        readHeader();
      }
    }
  }

  /** Takes the value here. The last one may be taken too, as this does not look beyond it. */
  int take() {
    skip(0);
    run--;
    return value;
  }

  private void readHeader() {
    int header = 0;
    for (int shift = 0, next = -1; next < 0; shift += 7) {
      next = in.get();
      header |= (next & 0x7f) << shift;
    }
    if ((header & 1) == 1) {
      packedLeft = 8L * (header >>> 1);
      return;
    }
    run = header >>> 1;
    value = 0;
    for (int shift = 0; shift < width; shift += Byte.SIZE) {
      value |= Byte.toUnsignedInt(in.get()) << shift;
    }
  }

  /** Some writers pack every level, so equal neighbours are joined into a run. */
  private void unpack() {
    if (!load()) {
      throw new Damage("a page has fewer values than its header gives.");
    }
    value = (int) (bits & mask);
    do {
      bits >>>= width;
      bitCount -= width;
      run++;
    } while (--packedLeft > 0 && run < Integer.MAX_VALUE && load() && (int) (bits & mask) == value);
  }

  /** Whether the bits of the next packed value could be had. */
  private boolean load() {
    while (bitCount < width && in.hasRemaining()) {
      bits |= Byte.toUnsignedLong(in.get()) << bitCount;
      bitCount += Byte.SIZE;
    }
    return bitCount >= width;
  }
}
