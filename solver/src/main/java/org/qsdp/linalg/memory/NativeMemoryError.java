package org.qsdp.linalg.memory;

/** The system refused memory outside the heap. A larger heap would not help. */
public final class NativeMemoryError extends OutOfMemoryError {
  private static final long serialVersionUID = 1;

  private final long bytes;

  /** Reports that a block of this many bytes was refused. */
  public NativeMemoryError(long bytes) {
    super("Cannot allocate " + bytes + " bytes outside the heap.");
    this.bytes = bytes;
  }

  /** The size of the block that was refused. */
  public long bytes() {
    return bytes;
  }
}
