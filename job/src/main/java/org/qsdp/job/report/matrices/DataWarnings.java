package org.qsdp.job.report.matrices;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.DataWarning;
import org.qsdp.job.results.ResultRow;

/** The data checks' findings by asset. One that many portfolios or dates share is said once. */
final class DataWarnings {
  static final List<Column<?>> COLUMNS = List.of(Column.DATA_WARNINGS);

  // Each kind has its own room, so that a holiday on every asset does not crowd out one split.
  private static final int MOST_ASSETS_A_KIND = 40;
  private static final int MOST_KINDS = 8;
  private static final int MOST_DATES_AN_ASSET = 2;

  private static final int OPEN_ASSETS = 8;
  private static final int LONGEST_NAME = 60;
  private static final int LONGEST_MESSAGE = 200;

  record View(List<Asset> open, List<Asset> folded, String foldedCount, boolean incomplete) {}

  record Asset(List<Line> lines) {}

  /** The asset is named on its first line only. */
  record Line(String asset, String date, String message, String matrices) {}

  private static final class Tally {
    DataWarning warning;
    long matrices;

    Tally(DataWarning warning) {
      this.warning = warning;
    }

    /** Another window may hold more of the same fault, so the fullest message stays. */
    void add(DataWarning same) {
      matrices++;
      warning = same.message().length() > warning.message().length() ? same : warning;
    }
  }

  /** By kind, asset and date. */
  private final Map<String, Map<String, NavigableMap<String, Tally>>> found = new TreeMap<>();

  private boolean incomplete;

  void add(ResultRow row) {
    for (DataWarning warning : row.find(Column.DATA_WARNINGS).orElse(List.of())) {
      incomplete |= !count(warning);
    }
  }

  /** False if something had to be left out. Of an asset's dates, the latest stay. */
  private boolean count(DataWarning warning) {
    if (found.size() == MOST_KINDS && !found.containsKey(warning.kind())) {
      return false;
    }
    var assets = found.computeIfAbsent(warning.kind(), kind -> new HashMap<>());
    if (assets.size() == MOST_ASSETS_A_KIND && !assets.containsKey(warning.asset())) {
      return false;
    }
    NavigableMap<String, Tally> dates =
        assets.computeIfAbsent(warning.asset(), asset -> new TreeMap<>());
    dates.computeIfAbsent(warning.date(), date -> new Tally(warning)).add(warning);
    if (dates.size() > MOST_DATES_AN_ASSET) {
      dates.pollFirstEntry();
      return false;
    }
    return true;
  }

  /** Null if there are none. The assets with the rarest kinds of warning come first. */
  @Nullable View view() {
    Map<String, List<Line>> byAsset = new LinkedHashMap<>();
    found.values().stream()
        .sorted(Comparator.comparingInt(Map::size))
        .flatMap(assets -> new TreeMap<>(assets).values().stream())
        .flatMap(dates -> dates.values().stream())
        .forEach(
            tally ->
                add(
                    tally,
                    byAsset.computeIfAbsent(tally.warning.asset(), asset -> new ArrayList<>())));
    if (byAsset.isEmpty()) {
      return null;
    }
    List<Asset> assets = byAsset.values().stream().map(Asset::new).toList();
    int open = Math.min(OPEN_ASSETS, assets.size());
    return new View(
        assets.subList(0, open),
        assets.subList(open, assets.size()),
        Figures.countOrEmpty(assets.size() - open),
        incomplete);
  }

  private static void add(Tally tally, List<Line> lines) {
    DataWarning warning = tally.warning;
    lines.add(
        new Line(
            lines.isEmpty() ? Excerpt.of(warning.asset(), LONGEST_NAME) : "",
            Excerpt.of(warning.date(), LONGEST_NAME),
            Excerpt.of(warning.message(), LONGEST_MESSAGE),
            Figures.count(tally.matrices)));
  }
}
