package org.qsdp.job.report;

import static org.qsdp.job.report.text.Figures.number;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.output.ResultsFile;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Fact;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.problem.Status;

/** The correlation matrices that changed most: of each portfolio, only its worst date. */
final class Repairs {
  static final List<Column<?>> COLUMNS =
      List.of(
          Column.INSTANCE_ID,
          Column.STATUS,
          Column.TAGS,
          Column.N,
          Column.DISTANCE,
          Column.MAX_CHANGE,
          Column.INPUT_MIN_EIGENVALUE,
          Column.MIN_EIGENVALUE);

  private static final int CARDS = 6;
  private static final int RANKED = 50;

  record View(List<Fact> tiles, boolean dated, List<RepairCard> cards, @Nullable Others others) {}

  record Others(String count, List<Measures> rows) {}

  /** What the first reading of the table says of one matrix. */
  record Measures(
      String id,
      String n,
      String distance,
      String maxChange,
      String inputMinEigenvalue,
      String minEigenvalue) {}

  private record Found(int batch, ResultRow row) {}

  private final TopK<Found> leaders = new TopK<>(RANKED);
  private long matrices;
  private long changed;
  private double largestChange;
  private double lowestEigenvalue = Double.POSITIVE_INFINITY;

  static boolean isRepair(ResultRow row) {
    return row.find(Column.DISTANCE).isPresent() && row.status() == Status.OPTIMAL;
  }

  void add(int batch, ResultRow row, Optional<PortfolioDay> day) {
    if (!isRepair(row)) {
      return;
    }
    matrices++;
    double change = row.find(Column.MAX_CHANGE).orElse(0.0);
    if (change > 0) {
      changed++;
      double eigenvalue = row.find(Column.INPUT_MIN_EIGENVALUE).orElse(Double.NaN);
      lowestEigenvalue = eigenvalue < lowestEigenvalue ? eigenvalue : lowestEigenvalue;
      largestChange = Math.max(largestChange, change);
      String key = day.map(known -> "portfolio " + known.portfolio()).orElse("id " + row.id());
      leaders.offer(key, row.get(Column.DISTANCE), new Found(batch, row));
    }
  }

  /** Null if the run has no correlation matrices. */
  @Nullable View view(OutputFolder folder, boolean dated) throws IOException {
    if (matrices == 0) {
      return null;
    }
    List<Found> ranked = leaders.ranked();
    List<Found> first = ranked.subList(0, Math.min(CARDS, ranked.size()));
    List<Measures> rest = ranked.stream().skip(CARDS).map(found -> measures(found.row())).toList();
    List<Fact> tiles =
        List.of(
            new Fact("matrices changed", Figures.count(changed)),
            new Fact("kept every known entry", Figures.count(matrices - changed)),
            new Fact("largest change to an entry", number(largestChange)),
            new Fact("lowest eigenvalue repaired", number(lowestEigenvalue)));
    return new View(
        tiles,
        dated,
        cards(folder, first),
        rest.isEmpty() ? null : new Others(Figures.count(rest.size()), rest));
  }

  /** The wide columns are read only from the few files that hold these rows. */
  private static List<RepairCard> cards(OutputFolder folder, Collection<Found> wanted)
      throws IOException {
    Set<String> ids = wanted.stream().map(found -> found.row().id()).collect(Collectors.toSet());
    Map<String, ResultRow> details = new HashMap<>();
    for (int batch : wanted.stream().map(Found::batch).collect(Collectors.toSet())) {
      ResultsFile.read(
          folder.part(batch),
          RepairCard.COLUMNS,
          row -> {
            if (ids.contains(row.id())) {
              details.put(row.id(), row);
            }
          });
    }
    List<RepairCard> cards = new ArrayList<>();
    for (Found found : wanted) {
      ResultRow row = found.row();
      cards.add(RepairCard.of(measures(row), details.getOrDefault(row.id(), row)));
    }
    return cards;
  }

  private static Measures measures(ResultRow row) {
    return new Measures(
        Excerpt.name(row.id()),
        row.find(Column.N).map(n -> Figures.count(n)).orElse(Figures.NONE),
        figure(row, Column.DISTANCE),
        figure(row, Column.MAX_CHANGE),
        figure(row, Column.INPUT_MIN_EIGENVALUE),
        figure(row, Column.MIN_EIGENVALUE));
  }

  private static String figure(ResultRow row, Column<Double> column) {
    return number(row.find(column).orElse(Double.NaN));
  }
}
