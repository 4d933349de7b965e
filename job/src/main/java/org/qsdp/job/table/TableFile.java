package org.qsdp.job.table;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qsdp.io.InputException;
import org.qsdp.job.storage.Entry;
import org.qsdp.job.storage.Location;

/**
 * A table as the user names it: one file, or the folder of Parquet parts that Spark writes.
 *
 * @param zone the time zone of a Parquet table's instants, if the user gave one
 */
public record TableFile(Location location, List<Entry> parts, Optional<ZoneId> zone)
    implements TableSource {
  private static final String PARQUET_MAGIC = "PAR1";

  public static TableFile at(Location location, Optional<ZoneId> zone) throws IOException {
    Entry entry =
        location.entry().orElseThrow(() -> InputException.invalid(location + " does not exist."));
    List<Entry> parts = new ArrayList<>();
    collect(entry, parts);
    if (parts.isEmpty()) {
      throw InputException.invalid(location + " is a folder with no Parquet file in it.");
    }
    return new TableFile(location, parts, zone);
  }

  @Override
  public String name() {
    return location.name();
  }

  @Override
  public Map<String, String> stamps() {
    Map<String, String> stamps = new LinkedHashMap<>();
    parts.forEach(part -> stamps.put(part.location().uri(), part.stamp()));
    return stamps;
  }

  @Override
  public Table open() throws IOException {
    List<Location> files = parts.stream().map(Entry::location).toList();
    if (isParquet(files.get(0))) {
      return new ParquetTable(location, files, new InstantDates(zone));
    }
    return new TextTable(location);
  }

  private static void collect(Entry entry, List<Entry> parts) throws IOException {
    if (!entry.isFolder()) {
      parts.add(entry);
      return;
    }
    for (Entry child : entry.location().list()) {
      String name = child.location().fileName();
      if (name.startsWith("_") || name.startsWith(".")) {
        continue;
      }
      if (!child.isFolder() && !isParquet(child.location())) {
        throw InputException.invalid(
            child.location()
                + " is not a Parquet file. Name one file, or a folder of Parquet parts.");
      }
      collect(child, parts);
    }
  }

  private static boolean isParquet(Location file) throws IOException {
    if (file.fileName().endsWith(".parquet")) {
      return true;
    }
    try (InputStream in = file.open()) {
      byte[] start = in.readNBytes(PARQUET_MAGIC.length());
      return PARQUET_MAGIC.equals(new String(start, StandardCharsets.ISO_8859_1));
    }
  }
}
