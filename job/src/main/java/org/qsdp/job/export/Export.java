package org.qsdp.job.export;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.qsdp.job.UsageException;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.storage.Location;
import org.qsdp.problem.Status;

/**
 * An export of a run's solutions.
 *
 * <p>A matrix that is not optimal is not safe to use, and its file would not say so. It is written
 * only where its very id is asked for.
 *
 * @param ids the instances to write, where * stands for any text; none means all
 */
public record Export(ExportFormat format, List<String> ids, boolean overwrite) {
  /**
   * What was done.
   *
   * @param doubtful the rows that were written although they are not optimal
   * @param leftOut the rows that were not written, because they are not optimal
   */
  public record Outcome(
      int written, SortedMap<String, Status> doubtful, SortedMap<String, Status> leftOut) {}

  private record Row(Status status, boolean hasSolution) {}

  /** Holds one solution in memory at a time. */
  public Outcome run(OutputFolder run, Location target) throws IOException {
    SortedMap<String, Row> rows = new TreeMap<>();
    run.forEachRow(
        List.of(Column.INSTANCE_ID, Column.STATUS, Column.X),
        row -> rows.put(row.id(), new Row(row.status(), row.find(Column.X).isPresent())));

    Map<String, String> names = FileNames.of(rows.keySet(), fileNameCharset(target));
    Map<String, String> files = new TreeMap<>();
    SortedMap<String, Status> doubtful = new TreeMap<>();
    SortedMap<String, Status> leftOut = new TreeMap<>();
    select(rows, run)
        .forEach(
            (id, row) -> {
              boolean optimal = row.status() == Status.OPTIMAL;
              boolean written = row.hasSolution() && (optimal || ids.contains(id));
              if (!written && ids.contains(id) && !optimal) {
                throw new UsageException(
                    "\"%s\" is %s and has no solution.".formatted(id, row.status().label()));
              }
              if (written) {
                files.put(id, names.get(id) + "." + format);
              }
              if (!optimal) {
                (written ? doubtful : leftOut).put(id, row.status());
              }
            });
    if (files.isEmpty()) {
      throw nothingToExport(run, leftOut);
    }

    ExportFolder folder = ExportFolder.prepare(target, files, overwrite);
    run.forEachRow(
        List.of(Column.INSTANCE_ID, Column.N, Column.BLOCK_SIZES, Column.LABELS, Column.X),
        row -> {
          String file = files.get(row.id());
          if (file != null) {
            List<String> labels = row.find(Column.LABELS).orElse(List.of());
            folder.write(file, out -> format.write(out, labels, row.get(Column.N), dense(row)));
          }
        });
    return new Outcome(files.size(), doubtful, leftOut);
  }

  private Map<String, Row> select(Map<String, Row> rows, OutputFolder run) {
    if (ids.isEmpty()) {
      return rows;
    }
    Map<String, Row> selected = new TreeMap<>();
    for (String wanted : ids) {
      Collection<String> found =
          rows.containsKey(wanted)
              ? List.of(wanted)
              : rows.keySet().stream().filter(wildcard(wanted)).toList();
      if (found.isEmpty()) {
        throw new UsageException(
            "%s has no instance \"%s\". Its ids begin with %s."
                .formatted(run.root(), wanted, rows.keySet().stream().limit(3).toList()));
      }
      found.forEach(id -> selected.put(id, rows.get(id)));
    }
    return selected;
  }

  private static Predicate<String> wildcard(String pattern) {
    String regex =
        Arrays.stream(pattern.split("\\*+", -1))
            .map(Pattern::quote)
            .collect(Collectors.joining(".*"));
    return Pattern.compile(regex, Pattern.DOTALL).asMatchPredicate();
  }

  private static UsageException nothingToExport(
      OutputFolder run, SortedMap<String, Status> leftOut) {
    if (leftOut.isEmpty()) {
      return new UsageException(
          run.root() + " holds no solutions. A run keeps them with --solutions primal.");
    }
    Map.Entry<String, Status> first = leftOut.entrySet().iterator().next();
    return new UsageException(
        "There is no optimal solution to export; \"%s\" is %s."
            .formatted(first.getKey(), first.getValue().label()));
  }

  /** X in full, with its blocks down the diagonal. */
  private static double[] dense(ResultRow row) {
    int n = row.get(Column.N);
    double[] x = row.get(Column.X);
    if (x.length == n * n) {
      return x;
    }
    double[] dense = new double[n * n];
    int corner = 0;
    int read = 0;
    for (int size : row.get(Column.BLOCK_SIZES)) {
      int width = size < 0 ? 1 : size;
      for (int i = 0; i < Math.abs(size); i++, read += width) {
        System.arraycopy(x, read, dense, (corner + i) * n + corner + (size < 0 ? i : 0), width);
      }
      corner += Math.abs(size);
    }
    return dense;
  }

  /** Under a scheduler's bare locale, Java can name local files in ASCII only. */
  private static Charset fileNameCharset(Location target) {
    return target.isLocal()
        ? Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"))
        : StandardCharsets.UTF_8;
  }
}
