package org.qsdp.job.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Looks into an output folder, without the product's readers. */
public final class Outputs {
  private Outputs() {}

  public static JsonNode run(Path output) throws IOException {
    return new ObjectMapper().readTree(output.resolve("run.json").toFile());
  }

  /** Each row as "id status", by id. */
  public static List<Object> statuses(Path output) {
    return DuckDb.column(output, "SELECT instance_id || ' ' || status FROM results ORDER BY 1");
  }

  /** What must not depend on where, or at which attempt, an instance was solved. */
  public static List<Map<String, Object>> solutions(Path output, String... except) {
    List<Map<String, Object>> rows =
        DuckDb.query(
            output, "SELECT instance_id, status, iterations, distance, x FROM results ORDER BY 1");
    return rows.stream().filter(row -> !List.of(except).contains(row.get("instance_id"))).toList();
  }

  /** The files below the folder, with their times of change. */
  public static Map<String, Object> files(Path folder) throws IOException {
    Map<String, Object> files = new TreeMap<>();
    try (Stream<Path> all = Files.exists(folder) ? Files.walk(folder) : Stream.empty()) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(folder.relativize(file).toString(), Files.getLastModifiedTime(file));
      }
    }
    return files;
  }

  /** Waits until so many result files are in place. */
  public static void awaitParts(Path output, int count) throws IOException {
    Patience.until(count + " result files", () -> files(output.resolve("results")).size() >= count);
  }
}
