package org.qsdp.io;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;

/** A file on some file system. */
public interface Source {
  static Source of(Path path) {
    return new LocalSource(path);
  }

  /** The path as messages and results show it. It ends in the file's name. */
  String name();

  /** The stored bytes, still compressed. */
  InputStream open() throws IOException;

  /** The stored bytes from an offset on. */
  default InputStream open(long offset) throws IOException {
    InputStream in = open();
    try {
      in.skipNBytes(offset);
      return in;
    } catch (IOException e) {
      in.close();
      throw e;
    }
  }

  /** The number of stored bytes. */
  long size() throws IOException;

  /**
   * The file at a path relative to this file's folder.
   *
   * @throws IllegalArgumentException if the text is not a path
   */
  Source sibling(String relativePath);
}
