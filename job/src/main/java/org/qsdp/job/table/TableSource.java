package org.qsdp.job.table;

import java.io.IOException;
import java.util.Map;

/** A table that can be read more than once, from a file or from memory. */
public interface TableSource {
  /** What messages and the results' {@code source} column call the table. */
  String name();

  /** A new cursor, before the table's first sheet. The caller closes it. */
  Table open() throws IOException;

  /** What a resumed run must find unchanged: a stamp of each file, by its URI. */
  default Map<String, String> stamps() {
    return Map.of();
  }
}
