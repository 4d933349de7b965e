package org.qsdp.job.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.qsdp.job.Terminal;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.sweep.SweepTags;
import org.qsdp.problem.Status;

/** A sweep's means by family, size and method. The sweep file's limits bound its size. */
final class SweepTable {
  static final List<Column<?>> COLUMNS =
      List.of(
          Column.STATUS,
          Column.TAGS,
          Column.ITERATIONS,
          Column.FUNCTION_EVALUATIONS,
          Column.SOLVE_SECONDS);

  static final String NOTE =
      "Means are over the optimal rows; in brackets, over those that ran where none is optimal.";

  /** The performance profiles use up to this many rows, which bounds the report's memory. */
  private static final int MOST_TIMES = 200_000;

  private static final int MOST_PRINTED = 200;
  private static final Pattern NUMBER = Pattern.compile("-?[0-9]+(\\.[0-9]+)?(e-?[0-9]+)?");
  private static final List<String> HEADINGS =
      List.of("family", "n", "method", "optimal", "iterations", "evaluations", "seconds");

  record Key(String family, String parameters, int n, String variant) {
    /** What the cells of all the methods on the same instances share. */
    Key withoutVariant() {
      return new Key(family, parameters, n, "");
    }

    String problems() {
      return (family + " " + parameters.replace(",", " ")).strip();
    }
  }

  /** The effort of some of a cell's rows. */
  static final class Effort {
    final DoubleSummaryStatistics iterations = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics evaluations = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics seconds = new DoubleSummaryStatistics();

    void add(ResultRow row) {
      iterations.accept(row.find(Column.ITERATIONS).orElse(0));
      evaluations.accept(row.find(Column.FUNCTION_EVALUATIONS).orElse(0));
      seconds.accept(row.find(Column.SOLVE_SECONDS).orElse(0.0));
    }
  }

  /** One family, size and method. */
  static final class Cell {
    final Key key;
    final Effort optimal = new Effort();

    /** The times on the lowest seeds. A time is infinite unless its row is optimal. */
    final NavigableMap<Long, Double> secondsBySeed = new TreeMap<>();

    private final Effort stopped = new Effort();
    private long rows;

    Cell(Key key) {
      this.key = key;
    }

    long solved() {
      return optimal.seconds.getCount();
    }

    Line line() {
      Effort effort = solved() > 0 ? optimal : stopped;
      DoubleSummaryStatistics iterations = effort.iterations;
      long least = (long) iterations.getMin();
      long most = (long) iterations.getMax();
      return new Line(
          key.problems(),
          Integer.toString(key.n()),
          key.variant(),
          solved() + "/" + rows,
          solved() < rows,
          shown(Figures.decimals(iterations.getAverage(), 1)),
          shown(least == most ? Long.toString(least) : least + " to " + most),
          shown(Figures.decimals(effort.evaluations.getAverage(), 1)),
          shown(Figures.number(effort.seconds.getAverage())),
          shown(Figures.number(effort.seconds.getMin())));
    }

    private String shown(String figure) {
      if (solved() > 0) {
        return figure;
      }
      return stopped.seconds.getCount() > 0 ? "(" + figure + ")" : Figures.NONE;
    }
  }

  record Line(
      String problems,
      String n,
      String variant,
      String optimal,
      boolean failures,
      String iterations,
      String range,
      String evaluations,
      String seconds,
      String fastest) {}

  private final Map<Key, Cell> cells = new HashMap<>();

  void add(ResultRow row) {
    Map<String, String> tags = row.get(Column.TAGS);
    Key key =
        new Key(
            tags.getOrDefault(SweepTags.FAMILY, ""),
            tags.getOrDefault(SweepTags.PARAMETERS, ""),
            Integer.parseInt(tags.getOrDefault(SweepTags.N, "0")),
            tags.getOrDefault(SweepTags.VARIANT, ""));
    Cell cell = cells.computeIfAbsent(key, Cell::new);
    cell.rows++;
    double seconds =
        row.status() == Status.OPTIMAL
            ? row.find(Column.SOLVE_SECONDS).orElse(0.0)
            : Double.POSITIVE_INFINITY;
    cell.secondsBySeed.put(Long.parseLong(tags.getOrDefault(SweepTags.SEED, "0")), seconds);
    dropHighSeeds(cell);
    if (row.status() == Status.OPTIMAL) {
      cell.optimal.add(row);
    } else if (row.find(Column.ITERATIONS).orElse(0) > 0) {
      cell.stopped.add(row);
    }
  }

  /** The cells in the order of the table. Each has the times of equally many seeds, at most. */
  List<Cell> cells() {
    cells.values().forEach(this::dropHighSeeds);
    Comparator<Key> order =
        Comparator.comparing(Key::family)
            .thenComparing(Key::parameters, SweepTable::byValue)
            .thenComparingInt(Key::n)
            .thenComparing(Key::variant, SweepTable::byValue);
    return cells.values().stream().sorted(Comparator.comparing(cell -> cell.key, order)).toList();
  }

  /** The table for a terminal. */
  String text() {
    if (cells.isEmpty()) {
      return "";
    }
    List<List<String>> rows = new ArrayList<>(List.of(HEADINGS));
    boolean failures = false;
    for (Line line : cells().stream().limit(MOST_PRINTED).map(Cell::line).toList()) {
      failures |= line.failures();
      rows.add(
          List.of(
              Terminal.line(line.problems()),
              line.n(),
              Terminal.line(line.variant()),
              line.optimal(),
              line.iterations(),
              line.evaluations(),
              line.seconds()));
    }
    int more = cells.size() - MOST_PRINTED;
    return aligned(rows)
        + (more > 0 ? "and " + Figures.count(more, "more line", "more lines") + "\n" : "")
        + (failures ? NOTE + "\n" : "");
  }

  private void dropHighSeeds(Cell cell) {
    while (cell.secondsBySeed.size() > MOST_TIMES / cells.size()) {
      cell.secondsBySeed.pollLastEntry();
    }
  }

  private static String aligned(List<List<String>> rows) {
    StringBuilder format = new StringBuilder();
    for (int column = 0; column < HEADINGS.size(); column++) {
      int at = column;
      int width = rows.stream().mapToInt(row -> row.get(at).length()).max().orElseThrow();
      boolean words = List.of("family", "method").contains(HEADINGS.get(column));
      format.append(column == 0 ? "%" : "  %").append(words ? -width : width).append('s');
    }
    StringBuilder text = new StringBuilder();
    rows.forEach(row -> text.append(format.toString().formatted(row.toArray())).append('\n'));
    return text.toString();
  }

  /** Orders lists such as {@code m=2,l=n} with m=2 before m=10. */
  private static int byValue(String left, String right) {
    Comparator<String> parts =
        Comparator.comparingDouble(SweepTable::value).thenComparing(Comparator.naturalOrder());
    int order = Arrays.compare(left.split("[,=]", -1), right.split("[,=]", -1), parts);
    return order != 0 ? order : left.compareTo(right);
  }

  private static double value(String part) {
    return NUMBER.matcher(part).matches() ? Double.parseDouble(part) : Double.POSITIVE_INFINITY;
  }
}
