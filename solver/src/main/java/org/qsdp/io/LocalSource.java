package org.qsdp.io;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** A file on the local file system. */
record LocalSource(Path path) implements Source {
  @Override
  public String name() {
    return path.toString();
  }

  @Override
  public InputStream open() throws IOException {
    // Unlike a channel, this stream says why it cannot open and survives an interrupt.
    return new FileInputStream(path.toFile());
  }

  @Override
  public long size() throws IOException {
    return Files.size(path);
  }

  @Override
  public Source sibling(String relativePath) {
    return new LocalSource(path.resolveSibling(relativePath));
  }
}
