package org.qsdp.job.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.problem.Status;

/**
 * The messages and warnings of the rows of one status. Rows that say the same share an entry, so a
 * warning that holds on every date of a year is one line.
 */
final class Remarks {
  private static final int MOST_ENTRIES = 200;
  private static final int OPEN_ENTRIES = 8;
  private static final int MOST_IDS = 50;
  private static final int MOST_WARNINGS = 12;
  private static final int LONGEST_TEXT = 900;

  record View(
      String title,
      String tone,
      String count,
      String advice,
      List<Line> lines,
      List<Line> folded,
      String foldedCount,
      String leftOut) {}

  record Line(String id, String others, List<String> ids, String unnamed, List<String> texts) {}

  private record Wording(String message, List<String> warnings) {}

  private static final class Entry {
    final List<String> ids = new ArrayList<>();
    long rows;
  }

  private final Status status;
  private final Map<Wording, Entry> entries = new HashMap<>();
  private long rows;
  private long leftOut;

  // Characters, which bound the page whatever the texts are.
  private int roomForEntries = 30_000;
  private int roomForIds = 8_000;

  Remarks(Status status) {
    this.status = status;
  }

  void add(ResultRow row) {
    rows++;
    Wording wording = new Wording(row.get(Column.MESSAGE), row.get(Column.WARNINGS));
    Entry entry = entries.get(wording);
    if (entry != null) {
      entry.rows++;
      if (entry.ids.size() < MOST_IDS && roomForIds > 0) {
        roomForIds -= name(entry, row);
      }
    } else if (entries.size() < MOST_ENTRIES && roomForEntries > 0) {
      Entry first = new Entry();
      first.rows = 1;
      entries.put(wording, first);
      roomForEntries -= name(first, row) + String.join("", texts(wording)).length();
    } else {
      leftOut++;
    }
  }

  long rows() {
    return rows;
  }

  View view() {
    List<Line> lines =
        entries.entrySet().stream()
            .map(entry -> line(entry.getKey(), entry.getValue()))
            .sorted(Comparator.comparing(Line::id))
            .toList();
    int open = lines.size() <= OPEN_ENTRIES + 2 ? lines.size() : OPEN_ENTRIES;
    boolean optimal = status == Status.OPTIMAL;
    return new View(
        optimal ? "optimal, with warnings" : status.label(),
        optimal ? "notice" : "bad",
        Figures.count(rows, "instance", "instances"),
        advice(),
        lines.subList(0, open),
        lines.subList(open, lines.size()),
        countOrEmpty(lines.size() - open),
        countOrEmpty(leftOut));
  }

  private static int name(Entry entry, ResultRow row) {
    String id = Excerpt.name(row.id());
    entry.ids.add(id);
    return id.length();
  }

  private static Line line(Wording wording, Entry entry) {
    List<String> ids = entry.ids.stream().sorted().toList();
    return new Line(
        ids.get(0),
        countOrEmpty(entry.rows - 1),
        ids.subList(1, ids.size()),
        countOrEmpty(entry.rows - ids.size()),
        texts(wording));
  }

  private static List<String> texts(Wording wording) {
    List<String> texts = new ArrayList<>();
    if (!wording.message().isEmpty()) {
      texts.add(wording.message());
    }
    wording.warnings().stream().limit(MOST_WARNINGS).forEach(texts::add);
    if (wording.warnings().size() > MOST_WARNINGS) {
      texts.add("And " + Figures.count(wording.warnings().size() - MOST_WARNINGS) + " more.");
    }
    return texts.stream().map(text -> Excerpt.of(text, LONGEST_TEXT)).toList();
  }

  private static String countOrEmpty(long count) {
    return count == 0 ? "" : Figures.count(count);
  }

  private String advice() {
    return switch (status) {
      case OPTIMAL -> "Solved and checked, but read these before you use the results.";
      case INACCURATE -> "Stopped short of the tolerance, but within 1e-4.";
      case PRIMAL_INFEASIBLE -> "No matrix meets the constraints.";
      case DUAL_INFEASIBLE -> "The dual has no feasible point: the objective may be unbounded.";
      case ITERATION_LIMIT -> "Stopped at the best iterate. Raise --max-iterations.";
      case TIME_LIMIT -> "Stopped at the best iterate. Raise --time-limit.";
      case NUMERICAL_ERROR -> "Stopped far from a solution. Do not use these results.";
      case INVALID_INPUT -> "Not solved: the input needs mending.";
      case TOO_LARGE -> "Not solved: past a limit, or past a task's memory.";
      case CRASHED -> "Not solved: the instance killed its process each time.";
    };
  }
}
