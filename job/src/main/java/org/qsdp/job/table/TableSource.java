package org.qsdp.job.table;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A table that can be read more than once, from a file or from memory. */
public interface TableSource {
  /** What messages and the results' {@code source} column call the table. */
  String name();

  /** A new cursor, before the table's first sheet. The caller closes it. */
  Table open() throws IOException;

  /** The tables of a folder whose files are each read on their own; otherwise just this one. */
  default List<TableSource> members() throws IOException {
    return List.of(this);
  }

  /**
   * The name of the table's one asset, if it has no other: that of the file, less its extension.
   */
  default String stem() {
    return name();
  }

  /** What a reader should know of how the table was found, such as files that were passed over. */
  default List<String> notes() {
    return List.of();
  }

  /** What a resumed run must find unchanged: a stamp of each file, by its URI. */
  default Map<String, String> stamps() {
    return Map.of();
  }
}
