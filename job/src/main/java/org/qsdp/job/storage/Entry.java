package org.qsdp.job.storage;

import java.io.IOException;
import java.time.Instant;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FutureDataInputStreamBuilder;

/**
 * A file or folder as a listing or a look-up found it. It answers from what was found, so reading
 * an entry costs an object store fewer requests than reading its {@link #location}.
 */
public final class Entry extends Location {
  private final FileStatus status;

  Entry(FileSystem system, FileStatus status) {
    super(system, status.getPath());
    this.status = status;
  }

  /** The same place, without what was found there. */
  public Location location() {
    return new Location(system, path);
  }

  @Override
  public boolean isFolder() {
    return status.isDirectory();
  }

  @Override
  public long size() {
    return status.getLen();
  }

  /** The time of the last change, in milliseconds since 1970. */
  public long modified() {
    return status.getModificationTime();
  }

  @Override
  public String stamp() {
    return size() + " bytes, modified " + Instant.ofEpochMilli(modified());
  }

  @Override
  FutureDataInputStreamBuilder opener() throws IOException {
    return system.openFile(status.getPath()).withFileStatus(status);
  }
}
