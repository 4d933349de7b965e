package org.qsdp.job.input.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The columns that Spark, Hive and Arrow keep in the names of folders, as in {@code dt=2025-06-30}.
 */
public final class Partitions {
  private static final Pattern FOLDER = Pattern.compile("(?<![^/])([^/=]+)=([^/]*)/");

  /** The names that Spark, Dask and Arrow give to the files of one table. */
  private static final Pattern PART =
      Pattern.compile("(?<![^/])(part[-.][0-9]+|\\p{XDigit}{32}-[0-9]+)[^/]*$");

  private Partitions() {}

  /** The columns in a path, with their values. */
  public static Map<String, String> of(String path) {
    Map<String, String> values = new LinkedHashMap<>();
    FOLDER
        .matcher(path)
        .results()
        .forEach(folder -> values.put(unescape(folder.group(1)), unescape(folder.group(2))));
    return values;
  }

  /** Where the folder of the table ends in the path, if the file is a part of one. */
  public static OptionalInt endOfTable(String path) {
    return Stream.of(FOLDER, PART)
        .flatMap(pattern -> pattern.matcher(path).results())
        .mapToInt(MatchResult::start)
        .min();
  }

  private static String unescape(String value) {
    String literal = value.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
    return value.equals("__HIVE_DEFAULT_PARTITION__") ? "" : URLDecoder.decode(literal, UTF_8);
  }
}
