package org.qsdp.job.parquet;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.Source;

/**
 * A buffered, seekable view of a file. The file system's failures leave it unchecked, which tells
 * them from the {@code IOException}s that decoders throw at bad bytes.
 */
final class FileWindow extends InputStream {
  private static final int BUFFER = 1 << 13;
  private static final int LARGEST_READ = 1 << 20;

  private final Source source;
  private @Nullable InputStream in;
  private long position;

  FileWindow(Source source, long position) {
    this.source = source;
    this.position = position;
  }

  long position() {
    return position;
  }

  void seek(long offset) {
    close();
    position = offset;
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int from, int length) {
    try {
      if (in == null) {
        if (position < 0 || position >= source.size()) {
          return -1;
        }
        in = new BufferedInputStream(source.open(position), BUFFER);
      }
      int count = in.read(into, from, Math.min(length, LARGEST_READ));
      position += Math.max(count, 0);
      return count;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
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
    }
  }
}
