package org.qsdp.job.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.report.text.IdList;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.problem.Status;

/**
 * The messages and warnings of the rows of one status. Rows that say the same share an entry, so a
 * warning that holds on every date of a year is one line.
 */
final class Remarks {
  private static final int MOST_ENTRIES = 150;
  private static final int OPEN_ENTRIES = 8;
  private static final int MOST_TEXTS = 12;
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

  record Line(IdList.View instances, List<String> texts) {}

  private final Status status;
  private final Map<List<String>, IdList> entries = new LinkedHashMap<>();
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
    List<String> texts = new ArrayList<>(row.get(Column.WARNINGS));
    if (!row.get(Column.MESSAGE).isEmpty()) {
      texts.add(0, row.get(Column.MESSAGE));
    }
    // A failure is read as a whole. Warnings come and go singly, in too many combinations to list.
    boolean listed = true;
    if (status.isSuccess()) {
      for (String text : texts) {
        listed &= list(row.id(), List.of(text));
      }
    } else {
      listed = list(row.id(), texts);
    }
    leftOut += listed ? 0 : 1;
  }

  long rows() {
    return rows;
  }

  View view() {
    List<Line> lines = lines();
    int open = lines.size() <= OPEN_ENTRIES + 2 ? lines.size() : OPEN_ENTRIES;
    return new View(
        status.label() + (status.isSuccess() ? ", with warnings" : ""),
        status.isSuccess() ? "notice" : "bad",
        Figures.count(rows, "instance", "instances"),
        advice(),
        lines.subList(0, open),
        lines.subList(open, lines.size()),
        Figures.countOrEmpty(lines.size() - open),
        Figures.countOrEmpty(leftOut));
  }

  private boolean list(String id, List<String> texts) {
    IdList roster = entries.get(texts);
    if (roster == null) {
      if (entries.size() == MOST_ENTRIES || roomForEntries <= 0) {
        return false;
      }
      roster = new IdList(id);
      entries.put(texts, roster);
      roomForEntries -= Excerpt.name(id).length() + String.join("", excerpts(texts)).length();
    }
    roomForIds -= roster.add(id, roomForIds);
    return true;
  }

  /** Entries about the same instances share a line. */
  private List<Line> lines() {
    Map<IdList.Digest, Line> lines = new LinkedHashMap<>();
    entries.forEach(
        (texts, roster) ->
            lines
                .computeIfAbsent(
                    roster.digest(), unused -> new Line(roster.view(), new ArrayList<>()))
                .texts()
                .addAll(excerpts(texts)));
    return lines.values().stream()
        .sorted(Comparator.comparing(line -> line.instances().first()))
        .toList();
  }

  private static List<String> excerpts(List<String> texts) {
    List<String> excerpts = new ArrayList<>();
    texts.stream().limit(MOST_TEXTS).forEach(text -> excerpts.add(Excerpt.of(text, LONGEST_TEXT)));
    if (texts.size() > MOST_TEXTS) {
      excerpts.add("And " + Figures.count(texts.size() - MOST_TEXTS) + " more.");
    }
    return excerpts;
  }

  private String advice() {
    return switch (status) {
      case OPTIMAL, STATIONARY -> "Solved and checked, but read these before you use the results.";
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
