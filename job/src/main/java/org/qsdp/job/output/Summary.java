package org.qsdp.job.output;

import java.io.IOException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.qsdp.job.Terminal;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.problem.Status;

/** The counts and times of a results table, and the first rows that need a look. */
public final class Summary {
  /** The columns that {@link #add} reads. */
  public static final List<Column<?>> COLUMNS =
      List.of(
          Column.INSTANCE_ID,
          Column.STATUS,
          Column.MESSAGE,
          Column.WARNINGS,
          Column.SOLVE_SECONDS,
          Column.CPU_SECONDS);

  private static final int MOST_FAILURES = 20;
  private static final int MOST_WARNINGS = 5;
  private static final int MOST_NOTES = 50;

  private final Map<Status, Long> counts = new EnumMap<>(Status.class);
  private final NavigableMap<String, String> failures = new TreeMap<>();
  private final NavigableMap<String, String> warnings = new TreeMap<>();
  private long instances;
  private long warned;
  private double solveSeconds;
  private double cpuSeconds;

  /** Reads the rows that the folder has so far. */
  public static Summary of(OutputFolder folder) throws IOException {
    Summary summary = new Summary();
    folder.forEachRow(COLUMNS, summary::add);
    return summary;
  }

  public void add(ResultRow row) {
    Status status = row.status();
    instances++;
    counts.merge(status, 1L, Long::sum);
    solveSeconds += row.find(Column.SOLVE_SECONDS).orElse(0.0);
    cpuSeconds += row.find(Column.CPU_SECONDS).orElse(0.0);
    if (status != Status.OPTIMAL) {
      keep(failures, MOST_FAILURES, row.id(), status.label() + ". " + row.get(Column.MESSAGE));
    } else if (!row.get(Column.WARNINGS).isEmpty()) {
      warned++;
      keep(warnings, MOST_WARNINGS, row.id(), String.join(" ", row.get(Column.WARNINGS)));
    }
  }

  public long instances() {
    return instances;
  }

  /** The rows that are not optimal. */
  public long failed() {
    return instances - counts.getOrDefault(Status.OPTIMAL, 0L);
  }

  /** The rows of each status that occurs, by its label. */
  public Map<String, Long> counts() {
    Map<String, Long> labelled = new LinkedHashMap<>();
    counts.forEach((status, count) -> labelled.put(status.label(), count));
    return labelled;
  }

  public double solveSeconds() {
    return solveSeconds;
  }

  public double cpuSeconds() {
    return cpuSeconds;
  }

  /** The lines for a terminal. */
  public String text(RunRecord run) {
    StringBuilder text = new StringBuilder(headline(run)).append('\n');
    list(text, "Not optimal", lines(failures), failed(), "the results");
    list(text, "Optimal, with warnings", lines(warnings), warned, "the results");
    List<String> notes = run.notes().stream().limit(MOST_NOTES).toList();
    list(text, "Notes", notes, run.notes().size(), "run.json");
    return text.toString();
  }

  private String headline(RunRecord run) {
    String byStatus =
        counts().entrySet().stream()
            .map(count -> String.format(Locale.ROOT, "%,d %s", count.getValue(), count.getKey()))
            .collect(Collectors.joining(", "));
    String rows =
        String.format(Locale.ROOT, "%,d instance%s", instances, instances == 1 ? "" : "s")
            + (instances == 0 ? "." : ": " + byStatus + ".");
    if (!run.finished()) {
      return "The run is not finished; --resume continues it. So far, " + rows;
    }
    return rows
        + String.format(
            Locale.ROOT,
            " The run took %.1f s; the solves add up to %.1f s.",
            run.times().wallSeconds(),
            solveSeconds);
  }

  private static List<String> lines(Map<String, String> byId) {
    return byId.entrySet().stream().map(line -> line.getKey() + ": " + line.getValue()).toList();
  }

  private static void list(
      StringBuilder text, String title, List<String> lines, long count, String where) {
    if (count > 0) {
      text.append(title).append(":\n");
      lines.forEach(line -> text.append("  ").append(Terminal.line(line)).append('\n'));
      if (count > lines.size()) {
        text.append(
            String.format(Locale.ROOT, "  and %,d more, in %s\n", count - lines.size(), where));
      }
    }
  }

  private static void keep(NavigableMap<String, String> first, int most, String id, String line) {
    first.put(id, line);
    if (first.size() > most) {
      first.pollLastEntry();
    }
  }
}
