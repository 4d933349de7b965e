package org.qsdp.job.storage;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.qsdp.io.Source;

/** A file of known size, one range of which is held in memory. Reads within it cost no request. */
public final class Preloaded implements Source {
  private final Source file;
  private final long size;
  private final long start;
  private final byte[] bytes;

  private Preloaded(Source file, long size, long start, byte[] bytes) {
    this.file = file;
    this.size = size;
    this.start = start;
    this.bytes = bytes;
  }

  /** Asks the file for its size, and holds nothing yet. */
  public static Preloaded of(Source file) throws IOException {
    long size = file.size();
    return new Preloaded(file, size, size, new byte[0]);
  }

  /**
   * The same file with this range held instead, which must lie within it. Bytes at the range's end
   * that are held already are not read again. One request at most.
   */
  public Preloaded holding(long offset, int length) throws IOException {
    if (holds(offset, length)) {
      return this;
    }
    long end = offset + length;
    int known = offset < start && holds(end, 0) ? (int) (end - start) : 0;
    byte[] range = new byte[length];
    System.arraycopy(bytes, 0, range, length - known, known);
    try (InputStream in = file.open(offset, length - known)) {
      if (in.readNBytes(range, 0, length - known) < length - known) {
        throw endedEarly();
      }
    }
    return new Preloaded(file, size, offset, range);
  }

  /** The same file with these bytes held instead, which the caller knows to lie at the offset. */
  public Preloaded knowing(long offset, byte[] range) {
    return new Preloaded(file, size, offset, range);
  }

  /** Whether all of this range is in memory. */
  public boolean holds(long offset, long length) {
    return offset >= start && length <= start + bytes.length - offset;
  }

  @Override
  public String name() {
    return file.name();
  }

  @Override
  public long size() {
    return size;
  }

  @Override
  public InputStream open() throws IOException {
    return open(0);
  }

  @Override
  public InputStream open(long offset) throws IOException {
    return open(offset, size - offset);
  }

  @Override
  public InputStream open(long offset, long length) throws IOException {
    return holds(offset, length)
        ? new ByteArrayInputStream(bytes, (int) (offset - start), (int) length)
        : file.open(offset, length);
  }

  @Override
  public Source sibling(String relativePath) {
    return file.sibling(relativePath);
  }

  EOFException endedEarly() {
    return new EOFException(name() + " gave fewer than its " + size + " bytes.");
  }
}
