package org.qsdp.job.parquet.encoding;

import java.nio.ByteBuffer;
import org.apache.parquet.bytes.BytesInput;

/** A page's repetition or definition levels in Parquet's RLE encoding, added a run at a time. */
public final class LevelWriter {
  private final GrowingBytes runs = new GrowingBytes();
  private int level;
  private int count;

  /** Adds a level this many times, which may be 0. */
  public void add(int nextLevel, int times) {
    if (times > 0 && nextLevel != level) {
      endRun();
      level = nextLevel;
    }
    count += times;
  }

  /** The length, and then the runs. */
  public BytesInput bytes() {
    endRun();
    return BytesInput.concat(BytesInput.fromInt((int) runs.size()), runs.bytes());
  }

  /** A run is twice its length, seven bits to a byte, and then its level. */
  private void endRun() {
    if (count > 0) {
      ByteBuffer out = runs.room(6);
      long header = 2L * count;
      for (; header >= 0x80; header >>>= 7) {
        out.put((byte) (header | 0x80));
      }
      out.put((byte) header).put((byte) level);
      count = 0;
    }
  }
}
