package org.qsdp.job.repair;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.qsdp.io.InputException;
import org.qsdp.job.UsageException;
import org.qsdp.job.plan.Plan;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.repair.estimate.Estimation;
import org.qsdp.job.repair.history.HistoryFormat;
import org.qsdp.job.repair.history.Panel;
import org.qsdp.job.repair.history.PanelReader;
import org.qsdp.job.repair.history.Quantity;
import org.qsdp.job.table.TableSource;
import org.qsdp.option.OptionValues;

/** What {@code repair} is asked to do, with its options checked against each other. */
public final class RepairRequest {
  private final HistoryFormat format;
  private final AsOf asOf;
  private final int maxAge;
  private final Estimation estimation;

  /**
   * @param values those of {@link RepairOptions#ALL}; any others are ignored
   * @throws UsageException if the options contradict each other
   * @throws InputException if the as-of day is no date
   */
  public RepairRequest(Quantity quantity, OptionValues values) {
    format =
        new HistoryFormat(
            quantity,
            values.find(RepairOptions.DATE_ORDER),
            values.find(RepairOptions.TIME_ZONE),
            columns(values),
            values.find(RepairOptions.SHEET));
    asOf =
        values
            .find(RepairOptions.AS_OF)
            .map(text -> AsOf.parse(text, format.dateOrder()))
            .orElse(new AsOf.Last());
    maxAge = values.get(RepairOptions.MAX_AGE);
    estimation =
        new Estimation(
            values.get(RepairOptions.WINDOW),
            values.get(RepairOptions.MIN_OVERLAP),
            values.get(RepairOptions.WEIGHT_BY));
  }

  private static List<String> columns(OptionValues values) {
    List<String> columns =
        values.all(RepairOptions.COLUMNS).stream()
            .flatMap(text -> Arrays.stream(text.split(",", -1)))
            .toList();
    if (!columns.isEmpty() && (columns.size() != 3 || Set.copyOf(columns).size() != 3)) {
      throw new UsageException("--columns takes three headings, as in date,ticker,close.");
    }
    return columns;
  }

  /**
   * Reads the tables, and keeps of the history only what the windows reach.
   *
   * @throws InputException if a table cannot be understood
   */
  public Plan plan(
      TableSource history,
      Optional<TableSource> portfolios,
      Optional<TableSource> fixed,
      SolveOptions options)
      throws IOException {
    List<String> notes = new ArrayList<>();
    Consumer<String> note = notes::add;

    List<Portfolio> listed = List.of();
    if (portfolios.isPresent()) {
      listed = Portfolio.read(portfolios.get(), note);
    }
    Panel panel = readHistory(history, listed, note);
    if (portfolios.isEmpty()) {
      listed = List.of(Portfolio.ofAll(panel.columns().keySet()));
    }
    Scenario scenario = Scenario.NONE;
    if (fixed.isPresent()) {
      scenario = Scenario.read(fixed.get(), listed, note);
    }

    List<Integer> dates = asOf.select(panel.quoted(), maxAge).stream().map(panel::indexOf).toList();
    if ((long) dates.size() * listed.size() > Integer.MAX_VALUE) {
      throw InputException.invalid("That is over two billion matrices. Split the --as-of range.");
    }
    int first = panel.firstRead(dates.get(0), estimation.window());
    RepairWorkload workload =
        new RepairWorkload(
            history.name(),
            panel.slice(first, dates.get(dates.size() - 1) + 1),
            dates.stream().map(date -> date - first).toList(),
            listed,
            scenario,
            estimation,
            options);
    Map<String, String> settings = settings(panel, dates);
    Map<String, TableSource> tables = new LinkedHashMap<>();
    tables.put("--" + format.quantity(), history);
    portfolios.ifPresent(table -> tables.put("--portfolios", table));
    fixed.ifPresent(table -> tables.put("--fixed", table));
    Map<String, String> stamps = new LinkedHashMap<>();
    tables.forEach(
        (role, table) -> {
          settings.put(role, table.name());
          stamps.putAll(table.stamps());
        });
    return new Plan(workload, stamps, settings, notes);
  }

  /** Reads the assets of these portfolios; without any, all. */
  private Panel readHistory(TableSource file, List<Portfolio> listed, Consumer<String> note)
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
}
