package org.qsdp.job.storage;

import java.time.Instant;

/**
 * What a file system says of a file or folder.
 *
 * @param modified milliseconds since 1970
 */
public record Entry(Location location, boolean isFolder, long size, long modified) {
  /** A text that changes when the file does. */
  public String stamp() {
    return size + " bytes, modified " + Instant.ofEpochMilli(modified);
  }
}
