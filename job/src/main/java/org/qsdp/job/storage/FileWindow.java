package org.qsdp.job.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * A buffered, seekable view of a range of a file. The file system's failures leave it unchecked,
 * which tells them from the {@code IOException}s that decoders throw at bad bytes.
 */
public final class FileWindow extends InputStream {
  private static final int BUFFER_BYTES = 1 << 12;

  /** Java reads a local file through native memory of the size that is asked for. */
  private static final int LARGEST_READ = 1 << 18;

  private final Preloaded file;
  private final byte[] buffer = new byte[BUFFER_BYTES];
  private @Nullable InputStream in;
  private long position;
  private long end;

  // The buffer's unread bytes, which are those from the position on.
  private int next;
  private int filled;

  /**
   * A view from a position on. It asks the file system for no more than the bytes up to the
   * expected end, until its reader goes past that.
   */
  public FileWindow(Preloaded file, long position, long expectedEnd) {
    this.file = file;
    this.position = position;
    end = Math.min(expectedEnd, file.size());
  }

  /** The offset in the file of the next byte. */
  public long position() {
    return position;
  }

  /** Moves to an offset. Outside the file there is nothing to read. */
  public void seek(long offset) {
    if (offset >= position && offset - position <= filled - next) {
      next += (int) (offset - position);
    } else {
      close();
    }
    position = offset;
  }

  @Override
  public int read() {
    if (next == filled && !refill()) {
      return -1;
    }
    position++;
    return Byte.toUnsignedInt(buffer[next++]);
  }

  @Override
  public int read(byte[] into, int from, int length) {
    if (length == 0) {
      return 0;
    }
    if (next == filled && length >= BUFFER_BYTES) {
      int count = fetch(into, from, Math.min(length, LARGEST_READ));
      position += Math.max(count, 0);
      return count;
    }
    if (next == filled && !refill()) {
      return -1;
    }
    int count = Math.min(length, filled - next);
    System.arraycopy(buffer, next, into, from, count);
    next += count;
    position += count;
    return count;
  }

  @Override
  public void close() {
    try {
      if (in != null) {
        in.close();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } finally {
      in = null;
      next = filled;
    }
  }

  private boolean refill() {
    int count = fetch(buffer, 0, BUFFER_BYTES);
    next = 0;
    filled = Math.max(count, 0);
    return count > 0;
  }

  private int fetch(byte[] into, int from, int length) {
    if (position < 0 || position >= file.size()) {
      return -1;
    }
    if (position >= end) {
      close();
      end = file.size();
    }
    try {
      if (in == null) {
        in = file.open(position, end - position);
      }
      int count = in.read(into, from, (int) Math.min(length, end - position));
      if (count < 0) {
        throw file.endedEarly();
      }
      return count;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
