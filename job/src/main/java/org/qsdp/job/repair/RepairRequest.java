package org.qsdp.job.repair;

import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.qsdp.io.InputException;
import org.qsdp.job.plan.Plan;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.repair.estimate.Estimation;
import org.qsdp.job.repair.history.HistoryFormat;
import org.qsdp.job.repair.history.Panel;
import org.qsdp.job.repair.history.PanelReader;
import org.qsdp.job.storage.Storage;
import org.qsdp.job.table.TableFile;

/**
 * What {@code repair} is asked to do. The files are URIs.
 *
 * @param maxAge the most days that the history may end before an as-of day
 */
public record RepairRequest(
    String history,
    HistoryFormat format,
    Optional<String> portfolios,
    Optional<String> fixed,
    AsOf asOf,
    int maxAge,
    Estimation estimation) {

  /** Reads the files, and keeps of the history only what the windows reach. */
  public Plan plan(Storage storage, SolveOptions options) throws IOException {
    Files files = new Files(storage, format.zone());
    List<String> notes = new ArrayList<>();
    Consumer<String> note = notes::add;

    TableFile historyFile = files.find("--" + format.quantity(), history);
    List<Portfolio> listed = List.of();
    if (portfolios.isPresent()) {
      listed = Portfolio.read(files.find("--portfolios", portfolios.get()), note);
    }
    Panel panel = readHistory(historyFile, listed, note);
    if (portfolios.isEmpty()) {
      listed = List.of(Portfolio.ofAll(panel.columns().keySet()));
    }
    Scenario scenario = Scenario.NONE;
    if (fixed.isPresent()) {
      scenario = Scenario.read(files.find("--fixed", fixed.get()), listed, note);
    }

    List<Integer> dates = asOf.select(panel.quoted(), maxAge).stream().map(panel::indexOf).toList();
    if ((long) dates.size() * listed.size() > Integer.MAX_VALUE) {
      throw InputException.invalid("That is over two billion matrices. Split the --as-of range.");
    }
    int first = panel.firstRead(dates.get(0), estimation.window());
    RepairWorkload workload =
        new RepairWorkload(
            historyFile.location().name(),
            panel.slice(first, dates.get(dates.size() - 1) + 1),
            dates.stream().map(date -> date - first).toList(),
            listed,
            scenario,
            estimation,
            options);
    Map<String, String> settings = settings(panel, dates);
    settings.putAll(files.roles);
    return new Plan(workload, files.stamps, settings, notes);
  }

  /** Reads the assets of these portfolios; without any, all. */
  private Panel readHistory(TableFile file, List<Portfolio> listed, Consumer<String> note)
      throws IOException {
    Set<String> held = new LinkedHashSet<>();
    listed.forEach(portfolio -> held.addAll(portfolio.trust().keySet()));
    Set<String> met = new LinkedHashSet<>(held);
    Predicate<String> wanted =
        asset -> {
          met.add(asset);
          return listed.isEmpty() || held.contains(asset);
        };
    Panel panel = PanelReader.read(file, format, wanted, note);
    Lookalikes.among("assets", met).ifPresent(note);
    return panel;
  }

  /** What decides the results, beside the files. */
  private Map<String, String> settings(Panel panel, List<Integer> dates) {
    String from = panel.dates().get(dates.get(0)).toString();
    String to = panel.dates().get(dates.get(dates.size() - 1)).toString();
    Map<String, String> settings = new LinkedHashMap<>();
    settings.put("--as-of", from.equals(to) ? to : from + ".." + to);
    settings.put("--window", Integer.toString(estimation.window()));
    settings.put("--min-overlap", Integer.toString(estimation.minOverlap()));
    settings.put("--weight-by", estimation.weighting().toString());
    format.dateOrder().ifPresent(order -> settings.put("--date-order", order.toString()));
    format.zone().ifPresent(zone -> settings.put("--time-zone", zone.getId()));
    format.sheet().ifPresent(sheet -> settings.put("--sheet", sheet));
    if (!format.columns().isEmpty()) {
      settings.put("--columns", String.join(",", format.columns()));
    }
    return settings;
  }

  /** Finds the input files, and remembers what a resumed run must find unchanged. */
  private static final class Files {
    final Map<String, String> stamps = new LinkedHashMap<>();
    final Map<String, String> roles = new LinkedHashMap<>();
    private final Storage storage;
    private final Optional<ZoneId> zone;

    Files(Storage storage, Optional<ZoneId> zone) {
      this.storage = storage;
      this.zone = zone;
    }

    TableFile find(String option, String uri) throws IOException {
      TableFile file = TableFile.at(storage.at(uri), zone);
      roles.put(option, file.location().name());
      file.parts().forEach(part -> stamps.put(part.location().uri(), part.stamp()));
      return file;
    }
  }
}
