package org.qsdp.job.storage;

import java.io.IOException;
import java.io.OutputStream;

/** The bytes of a file that is to be written. */
@FunctionalInterface
public interface Content {
  /** Writes all of them, or throws. It need not close the stream. */
  void writeTo(OutputStream out) throws IOException;
}
