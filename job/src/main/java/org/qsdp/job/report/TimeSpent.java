package org.qsdp.job.report;

import static org.qsdp.job.report.text.Figures.count;
import static org.qsdp.job.report.text.Figures.duration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qsdp.job.output.RunRecord;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Fact;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.report.text.TopK;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;

/** Where the time went: by phase of the run, by size, by host, and to the slowest instances. */
final class TimeSpent {
  static final List<Column<?>> COLUMNS =
      List.of(
          Column.INSTANCE_ID,
          Column.N,
          Column.ITERATIONS,
          Column.SOLVE_SECONDS,
          Column.HOST,
          Column.BACKEND);

  private static final int[] BAND_TOPS = {10, 30, 100, 300, 1000, 3000, Integer.MAX_VALUE};
  private static final int SLOWEST = 5;
  private static final int MOST_HOSTS = 10_000;
  private static final int SHOWN_HOSTS = 8;

  record View(List<Fact> tiles, List<Breakdown> breakdowns, List<Slow> slowest) {}

  record Breakdown(String title, List<Bar> bars) {}

  record Bar(String name, String count, String time, String percent) {}

  record Slow(String id, String n, String iterations, String time) {}

  private record Machine(String host, String backend) {}

  private final DoubleSummaryStatistics solves = new DoubleSummaryStatistics();
  private final Map<Integer, DoubleSummaryStatistics> bands = new TreeMap<>();
  private final Map<Machine, DoubleSummaryStatistics> machines = new HashMap<>();
  private final TopK<ResultRow> slowest = new TopK<>(SLOWEST);

  void add(ResultRow row) {
    double seconds = row.find(Column.SOLVE_SECONDS).orElse(0.0);
    if (!(seconds > 0)) {
      return;
    }
    solves.accept(seconds);
    slowest.offer(row.id(), seconds, row);
    int n = row.find(Column.N).orElse(0);
    int band = 0;
    while (n > BAND_TOPS[band]) {
      band++;
    }
    bands.computeIfAbsent(band, unused -> new DoubleSummaryStatistics()).accept(seconds);
    Machine machine =
        new Machine(row.find(Column.HOST).orElse(""), row.find(Column.BACKEND).orElse(""));
    if (machines.size() < MOST_HOSTS || machines.containsKey(machine)) {
      machines.computeIfAbsent(machine, unused -> new DoubleSummaryStatistics()).accept(seconds);
    }
  }

  View view(RunRecord run) {
    List<Fact> tiles = new ArrayList<>();
    if (run.finished()) {
      String name = run.times().attempts() > 1 ? "for the last attempt" : "from start to finish";
      tiles.add(new Fact(name, duration(run.times().wallSeconds())));
      tiles.add(new Fact("task slots", count(run.times().slots())));
    }
    tiles.add(new Fact("solving, over all instances", duration(solves.getSum())));
    tiles.add(new Fact("for the mean solve", duration(solves.getAverage())));
    List<Breakdown> breakdowns =
        List.of(
            new Breakdown("The task slots' time", phases(run)),
            new Breakdown("Solving time by size", bySize()),
            new Breakdown("Solving time by host and backend", byMachine()));
    return new View(
        tiles,
        breakdowns.stream().filter(breakdown -> !breakdown.bars().isEmpty()).toList(),
        slowest.ranked().stream().map(TimeSpent::slow).toList());
  }

  /** Only a single attempt's clock covers all the rows. */
  private List<Bar> phases(RunRecord run) {
    RunRecord.Times times = run.times();
    if (!run.finished() || times.attempts() > 1) {
      return List.of();
    }
    double tasks = Math.max(times.taskSeconds(), solves.getSum());
    double planning = times.planSeconds() * times.slots();
    double idle = Math.max(0, times.wallSeconds() * times.slots() - tasks - planning);
    double whole = planning + idle + tasks;
    return List.of(
        phase("Starting Java and planning", planning, whole),
        phase("Starting Spark, and idle", idle, whole),
        phase("Loading and writing", tasks - solves.getSum(), whole),
        phase("Solving and checking", solves.getSum(), whole));
  }

  private List<Bar> bySize() {
    List<Bar> bars = new ArrayList<>();
    bands.forEach(
        (band, seconds) -> {
          String from = count(band == 0 ? 1 : BAND_TOPS[band - 1] + 1);
          String to = band == BAND_TOPS.length - 1 ? " and up" : " to " + count(BAND_TOPS[band]);
          bars.add(bar("n = " + from + to, seconds));
        });
    return bars;
  }

  private List<Bar> byMachine() {
    List<Bar> bars = new ArrayList<>();
    DoubleSummaryStatistics others = new DoubleSummaryStatistics();
    machines.entrySet().stream()
        .sorted(Comparator.comparingDouble(entry -> -entry.getValue().getSum()))
        .forEachOrdered(
            entry -> {
              Machine machine = entry.getKey();
              if (bars.size() < SHOWN_HOSTS) {
                bars.add(
                    bar(Excerpt.name(machine.host() + ", " + machine.backend()), entry.getValue()));
              } else {
                others.combine(entry.getValue());
              }
            });
    if (others.getCount() > 0) {
      bars.add(bar(count(machines.size() - SHOWN_HOSTS, "other", "others"), others));
    }
    return bars;
  }

  private Bar bar(String name, DoubleSummaryStatistics seconds) {
    return new Bar(
        name,
        count(seconds.getCount(), "solve", "solves"),
        duration(seconds.getSum()),
        Figures.percent(seconds.getSum(), solves.getSum()));
  }

  private static Bar phase(String name, double seconds, double whole) {
    return new Bar(name, "", duration(seconds), Figures.percent(seconds, whole));
  }

  private static Slow slow(ResultRow row) {
    return new Slow(
        Excerpt.name(row.id()),
        count(row.find(Column.N).orElse(0)),
        count(row.find(Column.ITERATIONS).orElse(0)),
        duration(row.get(Column.SOLVE_SECONDS)));
  }
}
