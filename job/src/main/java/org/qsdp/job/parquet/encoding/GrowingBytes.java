package org.qsdp.job.parquet.encoding;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.bytes.BytesInput;

/** Little-endian bytes that grow by whole chunks, so that nothing is ever copied to make room. */
public final class GrowingBytes {
  private static final int SMALLEST = 1 << 8;
  private static final int LARGEST = 1 << 18;

  private final List<ByteBuffer> chunks = new ArrayList<>();
  private ByteBuffer last = ByteBuffer.allocate(0);
  private long before;

  /** A buffer into which the caller puts the next bytes, with room for at least this many. */
  public ByteBuffer room(int bytes) {
    if (last.remaining() < bytes) {
      before += last.position();
      int capacity = (int) Math.max(bytes, Math.min(Math.max(before, SMALLEST), LARGEST));
      last = ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
      chunks.add(last);
    }
    return last;
  }

  /** Adds these numbers. */
  public void put(double[] values) {
    for (int done = 0; done < values.length; ) {
      ByteBuffer buffer = room(Double.BYTES);
      int count = Math.min(values.length - done, buffer.remaining() / Double.BYTES);
      buffer.asDoubleBuffer().put(values, done, count);
      buffer.position(buffer.position() + count * Double.BYTES);
      done += count;
    }
  }

  /** The number of bytes so far. */
  public long size() {
    return before + last.position();
  }

  /** The bytes so far, without a copy. */
  public BytesInput bytes() {
    return BytesInput.concat(
        chunks.stream()
            .map(chunk -> BytesInput.from(chunk.array(), chunk.arrayOffset(), chunk.position()))
            .toList());
  }
}
