package org.qsdp.io;

import java.util.List;
import java.util.Optional;

/** The format that a file's name announces. Case does not matter, and text may end in ".gz". */
public enum Format {
  DELIMITED,
  XLSX,
  JSON,
  JSON_LINES,
  SDPA;

  private static final String GZIP = ".gz";

  public static Optional<Format> of(String fileName) {
    String unpacked = without(GZIP, fileName);
    for (Format format : values()) {
      for (String extension : format.extensions()) {
        if (endsWith(extension, format == XLSX ? fileName : unpacked)) {
          return Optional.of(format);
        }
      }
    }
    return Optional.empty();
  }

  /** A name or path less ".gz" and the format's extension: the id of the file's instance. */
  public static String stem(String name) {
    String unpacked = without(GZIP, name);
    return of(name).isEmpty() ? unpacked : unpacked.substring(0, unpacked.lastIndexOf('.'));
  }

  private List<String> extensions() {
    return switch (this) {
      case DELIMITED -> List.of(".csv", ".tsv", ".txt");
      case XLSX -> List.of(".xlsx");
      case JSON -> List.of(".json");
      case JSON_LINES -> List.of(".jsonl");
      case SDPA -> List.of(".dat-s");
    };
  }

  private static String without(String ending, String name) {
    return endsWith(ending, name) ? name.substring(0, name.length() - ending.length()) : name;
  }

  private static boolean endsWith(String ending, String name) {
    return name.regionMatches(true, name.length() - ending.length(), ending, 0, ending.length());
  }
}
