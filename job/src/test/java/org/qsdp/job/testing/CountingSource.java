package org.qsdp.job.testing;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import org.qsdp.io.Source;

/** A file in memory, which counts what would be requests to an object store. */
public final class CountingSource implements Source {
  private final String name;
  private final byte[] bytes;
  private int requests;
  private long fetched;

  public CountingSource(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
  }

  public int requests() {
    return requests;
  }

  /** The bytes that were asked for. */
  public long fetched() {
    return fetched;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public long size() {
    return bytes.length;
  }

  @Override
  public InputStream open() {
    return open(0);
  }

  @Override
  public InputStream open(long offset) {
    return open(offset, bytes.length - offset);
  }

  @Override
  public InputStream open(long offset, long length) {
    requests++;
    fetched += length;
    return new ByteArrayInputStream(bytes, (int) offset, (int) length);
  }

  @Override
  public Source sibling(String relativePath) {
    throw new UnsupportedOperationException();
  }
}
