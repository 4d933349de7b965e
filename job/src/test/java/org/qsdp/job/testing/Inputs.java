package org.qsdp.job.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qsdp.generate.UniformFamily;

/** Writes problems for tests. */
public final class Inputs {
  /** Higham (2002): the nearest correlation matrix to this is 0.5278 away. */
  public static final String HIGHAM = "1,1,0\n1,1,1\n0,1,1\n";

  public static final double HIGHAM_DISTANCE = 0.52779046;

  private Inputs() {}

  public static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  /** A matrix with a unit diagonal and entries uniform on [−1, 1], as CSV. */
  public static String csv(int n, long seed) {
    return rows(n, seed).collect(Collectors.joining("\n", "", "\n"));
  }

  /** The same as a line of JSON; an empty id is left out. */
  public static String json(String id, int n, long seed) {
    String matrix = rows(n, seed).collect(Collectors.joining("],[", "[[", "]]"));
    return "{\"kind\": \"ncm\", \"matrix\": "
        + matrix
        + (id.isEmpty() ? "" : ", \"id\": \"" + id + "\"")
        + "}\n";
  }

  /**
   * Writes m00.csv to m11.csv, which fall into several batches and are solved in that order. The
   * planner goes by a file's size, so blank lines make a small matrix look costly.
   */
  public static Path severalBatches(Path folder) throws IOException {
    for (int i = 0; i < 12; i++) {
      String name = String.format(Locale.ROOT, "m%02d.csv", i);
      write(folder.resolve(name), csv(20, i) + (" ".repeat(999) + "\n").repeat(3200 - 40 * i));
    }
    return folder;
  }

  private static Stream<String> rows(int n, long seed) {
    return Arrays.stream(new UniformFamily().generate(n, seed).matrix().toArray())
        .map(row -> Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")));
  }
}
