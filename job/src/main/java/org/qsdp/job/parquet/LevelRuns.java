package org.qsdp.job.parquet;

import java.nio.ByteBuffer;

/**
 * Reads a page's levels a run at a time, so that a list of n² numbers takes a few steps. In
 * Parquet's encoding a header's low bit tells a repeated level from groups of eight packed ones.
 */
final class LevelRuns {
  private final ByteBuffer in;
  private final int width;
  private int level;
  private int run;
  private long packedLeft;
  private int bits;
  private int bitCount;

  LevelRuns(ByteBuffer in, int maxLevel) {
    this.in = in.duplicate();
    width = Integer.SIZE - Integer.numberOfLeadingZeros(maxLevel);
    run = width == 0 ? Integer.MAX_VALUE : 0;
    skip(0);
  }

  int level() {
    return level;
  }

  /** How many values from here on have this level, at least. */
  int run() {
    return run;
  }

  /** Moves on by no more than {@link #run} values, to a value that the page has. */
  void skip(int count) {
    run -= count;
    while (run == 0) {
      if (packedLeft > 0) {
        unpack();
      } else {
        readHeader();
      }
    }
  }

  private void readHeader() {
    int header = 0;
    for (int shift = 0, next = -1; next < 0; shift += 7) {
      next = in.get();
      header |= (next & 0x7f) << shift;
    }
    if ((header & 1) == 0) {
      run = header >>> 1;
      level = Byte.toUnsignedInt(in.get());
    } else {
      packedLeft = 8L * (header >>> 1);
    }
  }

  private void unpack() {
    if (bitCount < width) {
      bits |= Byte.toUnsignedInt(in.get()) << bitCount;
      bitCount += Byte.SIZE;
    }
    level = bits & ((1 << width) - 1);
    bits >>>= width;
    bitCount -= width;
    packedLeft--;
    run = 1;
  }
}
