package org.qsdp.problem;

import java.util.Locale;
import org.qsdp.annotation.Internal;

/**
 * An upper estimate of the memory that one solve takes, in bytes.
 *
 * @param heap the problem, the solution and the Java arrays of the method
 * @param matrices the working matrices, which are off the heap with OpenBLAS and on it with EJML
 */
public record MemoryNeed(long heap, long matrices) {
  /** From counts of doubles. It saturates, so that a header that lies cannot overflow it. */
  @Internal
  public static MemoryNeed ofDoubles(double heap, double matrices) {
    return new MemoryNeed(bytes(heap), bytes(matrices));
  }

  /** A size for a message, such as "5.1 GiB". */
  @Internal
  public static String describe(long bytes) {
    return bytes >= 1L << 30
        ? String.format(Locale.ROOT, "%.1f GiB", bytes / 0x1p30)
        : String.format(Locale.ROOT, "%.1f MiB", bytes / 0x1p20);
  }

  /** The need of both at once. */
  @Internal
  public MemoryNeed plus(MemoryNeed other) {
    return new MemoryNeed(heap + other.heap, matrices + other.matrices);
  }

  /** The bytes of both kinds together. */
  public long total() {
    return heap + matrices;
  }

  private static long bytes(double doubles) {
    return (long) Math.min(Double.BYTES * doubles, 0x1p60);
  }
}
