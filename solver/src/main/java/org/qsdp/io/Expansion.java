package org.qsdp.io;

import java.io.IOException;

/**
 * Refuses a small gzip file of JSON Lines that unpacks without end. Its lines are instances of
 * their own, so no limit on one instance would stop it.
 */
final class Expansion {
  /** Numbers pack about 3 to 1, and even repetitive problems stay far below this. */
  private static final int RATIO = 100;

  private static final long MOST_BYTES = 1L << 30;
  private static final long MOST_LINES = 2_000_000;

  /** A larger file is not worth a pass of its own: 10 GB would be a moderate expansion of it. */
  private static final long LARGEST_CHECKED = 128L << 20;

  private Expansion() {}

  static void requireModerate(Source source) throws IOException {
    long size = source.size();
    if (size <= LARGEST_CHECKED && isExtreme(source, size)) {
      throw new Place(source.name())
          .tooLarge(
              "The file unpacks to over %s times its size, and to over 1 GiB or %s lines. If that is meant, unpack it first."
                  .formatted(RATIO, MOST_LINES));
    }
  }

  private static boolean isExtreme(Source source, long size) throws IOException {
    try (Text text = Text.open(source)) {
      if (!text.isGzipped()) {
        return false;
      }
      byte[] buffer = new byte[1 << 16];
      long bytes = 0;
      long lines = 0;
      for (int count; (count = text.read(buffer, 0, buffer.length)) >= 0; ) {
        bytes += count;
        for (int k = 0; k < count; k++) {
          lines +=
              buffer[k] == '\r' || (buffer[k] == '\n' && (k == 0 || buffer[k - 1] != '\r')) ? 1 : 0;
        }
        if (bytes > RATIO * size && (bytes > MOST_BYTES || lines > MOST_LINES)) {
          return true;
        }
      }
      return false;
    } catch (InputException damage) {
      // The reader reports it, after the lines that are whole.
      return false;
    }
  }
}
