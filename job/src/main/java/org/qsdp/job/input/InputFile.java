package org.qsdp.job.input;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.qsdp.io.Identity;
import org.qsdp.io.format.Formats;
import org.qsdp.job.storage.Entry;
import org.qsdp.job.storage.Location;

/**
 * A file of problems.
 *
 * @param name the path as messages show it
 * @param id the id, or its start, of the instances that have none of their own
 */
record InputFile(String uri, String name, String id, long size) implements Serializable {
  /** The kind of every matrix. */
  static final String NCM = "ncm";

  private static final Pattern PARQUET = Pattern.compile("(?i)\\.(parquet|parq|pq)$");

  /** The file, if its name shows a format that can be read. */
  static Optional<InputFile> of(Entry entry, String relativePath) {
    Location location = entry.location();
    if (!isParquet(relativePath) && Formats.STANDARD.of(relativePath).isEmpty()) {
      return Optional.empty();
    }
    String id =
        isParquet(relativePath)
            ? PARQUET.matcher(relativePath).replaceFirst("")
            : Formats.stem(relativePath);
    return Optional.of(new InputFile(location.uri(), location.name(), id, entry.size()));
  }

  static boolean isParquet(String name) {
    return PARQUET.matcher(name).find();
  }

  boolean isGzipped() {
    return name.toLowerCase(Locale.ROOT).endsWith(".gz");
  }

  /** Names the file, or the part of it from an instance on, which is counted from 0. */
  Identity identity(long first) {
    boolean matrices =
        isParquet(name) || Formats.STANDARD.of(name).filter(f -> f.kind().equals(NCM)).isPresent();
    return new Identity(
        first == 0 ? id : id + "#" + (first + 1), name, matrices ? NCM : "", Map.of());
  }
}
