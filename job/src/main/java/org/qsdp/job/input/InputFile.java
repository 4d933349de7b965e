package org.qsdp.job.input;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.Function;
import org.qsdp.io.Format;
import org.qsdp.io.Identity;
import org.qsdp.io.Source;
import org.qsdp.io.format.Formats;
import org.qsdp.job.input.parquet.FlatFormat;
import org.qsdp.job.input.parquet.Partitions;
import org.qsdp.job.storage.Entry;

/**
 * A file of problems, or the files of one flat Parquet table.
 *
 * @param name the path as messages show it
 * @param id the id, or its start, of the instances that have none of their own
 * @param format the name of its format
 * @param parts the URI of each file, with its path below the input
 */
record InputFile(
    String uri, String name, String id, long size, String format, Map<String, String> parts)
    implements Serializable {
  /** The name of the format that a file's name shows. */
  static Optional<String> formatOf(String path) {
    boolean parquet =
        FlatFormat.EXTENSIONS.stream().anyMatch(path.toLowerCase(Locale.ROOT)::endsWith);
    return parquet ? Optional.of(Formats.PARQUET) : Formats.STANDARD.of(path).map(Format::name);
  }

  static InputFile of(Entry entry, String relativePath, String format) {
    return new InputFile(
        entry.uri(),
        entry.name(),
        Formats.stem(relativePath),
        entry.size(),
        format,
        Map.of(entry.uri(), relativePath));
  }

  /** The URI of the folder of the Parquet table that this file is a part of; else its own. */
  String table() {
    OptionalInt end = isParquet() ? Partitions.endOfTable(path()) : OptionalInt.empty();
    return end.isEmpty() ? uri : withoutEnd(uri, path().length() - end.getAsInt());
  }

  /** The files of one {@link #table} together. The table has the id of its folder. */
  static InputFile joined(List<InputFile> files) {
    InputFile first = files.get(0);
    if (first.table().equals(first.uri)) {
      return first;
    }
    int cut = first.uri.length() - first.table().length() - 1;
    String above = withoutEnd(first.path(), cut);
    String id =
        above.isEmpty()
            ? first
                .table()
                .substring(first.table().lastIndexOf('/') + 1)
                .replaceFirst("(?i)\\.parquet$", "")
            : above;
    Map<String, String> parts = new TreeMap<>();
    files.forEach(file -> parts.putAll(file.parts));
    return new InputFile(
        first.table(),
        withoutEnd(first.name, cut),
        id,
        files.stream().mapToLong(InputFile::size).sum(),
        first.format,
        parts);
  }

  /** A path less so many characters and the slash before them. */
  private static String withoutEnd(String path, int characters) {
    return path.substring(0, Math.max(0, path.length() - characters - 1));
  }

  /** The path of a single file below the input. */
  String path() {
    return parts.getOrDefault(uri, "");
  }

  boolean isParquet() {
    return format.equalsIgnoreCase(Formats.PARQUET);
  }

  boolean isGzipped() {
    return name.toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  /** The format that reads it from start to end. For Parquet, that of a flat table. */
  Format reader(Function<String, Source> files) {
    return isParquet()
        ? new FlatFormat(parts, files)
        : Formats.STANDARD.named(format).orElseThrow();
  }

  /** Names the file, or the part of it from an instance on, which is counted from 0. */
  Identity identity(long first) {
    String kind = isParquet() ? Identity.NCM : Formats.STANDARD.named(format).orElseThrow().kind();
    return new Identity(
        first == 0 ? id : id + "#" + (first + 1),
        name,
        kind.equals(Identity.NCM) ? kind : "",
        Map.of());
  }
}
