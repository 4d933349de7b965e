package org.qsdp.job.repair.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.qsdp.io.InputException;
import org.qsdp.job.table.Table;
import org.qsdp.job.table.TableSource;

/** Reads a history of prices or returns, from one table or from a folder of them. */
public final class PanelReader {
  private record Found(String sheet, HistoryLayout layout) {}

  private final HistoryFormat format;
  private final Predicate<String> wanted;
  private final Consumer<String> warn;
  private final GapCodes gaps;
  private final DateColumn dates;
  private final PanelBuilder panel = new PanelBuilder();

  private PanelReader(HistoryFormat format, Predicate<String> wanted, Consumer<String> warn) {
    this.format = format;
    this.wanted = wanted;
    this.warn = warn;
    gaps = new GapCodes(format.missing());
    dates = new DateColumn(format);
  }

  /**
   * Keeps every date of the source, and the wanted assets.
   *
   * @param warn hears what was chosen or passed over; the files of a folder may repeat a note
   * @throws InputException if the source holds no history, or an ambiguous one
   */
  public static Panel read(
      TableSource source, HistoryFormat format, Predicate<String> wanted, Consumer<String> warn)
      throws IOException {
    source.notes().forEach(warn);
    PanelReader reader = new PanelReader(format, wanted, warn);
    List<TableSource> members = source.members();
    for (TableSource member : members) {
      Optional<Found> found = reader.findSheet(member, members.size() > 1);
      if (found.isPresent()) {
        found.get().layout().notes().forEach(note -> warn.accept(source.name() + ": " + note));
        reader.readSheet(member, found.get());
      }
    }
    if (!reader.panel.hasQuotes()) {
      throw InputException.invalid(
          source.name() + ": There are no " + format.quantity() + " below the header.");
    }
    return reader.panel.build(format.quantity(), reader.dates);
  }

  private void readSheet(TableSource source, Found found) throws IOException {
    try (Table table = source.open()) {
      boolean more = table.nextSheet();
      while (more && !table.sheetName().equals(found.sheet())) {
        more = table.nextSheet();
      }
      new SheetReader(table, found.layout(), dates, panel, gaps, wanted).read().forEach(warn);
      table.warnings().forEach(warn);
    }
  }

  /** Empty for a file without data among many, as a download of an unknown ticker leaves. */
  private Optional<Found> findSheet(TableSource source, boolean oneOfMany) throws IOException {
    Map<String, LayoutFinder> sheets = new LinkedHashMap<>();
    boolean hasNumbers = false;
    try (Table table = source.open()) {
      while (table.nextSheet()) {
        if (format.sheet().map(table.sheetName()::equalsIgnoreCase).orElse(true)) {
          Sample sample = Sample.of(table, gaps);
          hasNumbers |= sample.lines().stream().anyMatch(line -> !line.numbers().isEmpty());
          sheets.put(
              table.sheetName(), new LayoutFinder(sample, format, table.name(), source.stem()));
        }
      }
    }
    if (oneOfMany && !hasNumbers && (format.sheet().isEmpty() || !sheets.isEmpty())) {
      warn.accept(source.name() + " holds no " + format.quantity() + ", and was passed over.");
      return Optional.empty();
    }
    List<Found> found = search(sheets, LayoutFinder::dated);
    String kind = "dates";
    if (found.isEmpty() && !oneOfMany) {
      found = search(sheets, LayoutFinder::undated);
      kind = "numbers";
    }
    if (found.size() > 1) {
      throw InputException.invalid(
          "%s: The sheets %s all hold %s. Pick one with --sheet."
              .formatted(source.name(), found.stream().map(Found::sheet).toList(), kind));
    }
    return Optional.of(found.stream().findFirst().orElseThrow(() -> notFound(source.name())));
  }

  private static List<Found> search(
      Map<String, LayoutFinder> sheets, Function<LayoutFinder, Optional<HistoryLayout>> find) {
    List<Found> found = new ArrayList<>();
    sheets.forEach(
        (sheet, finder) ->
            find.apply(finder).ifPresent(layout -> found.add(new Found(sheet, layout))));
    return found;
  }

  private InputException notFound(String file) {
    String where = format.sheet().map(sheet -> " in a sheet named \"" + sheet + "\"").orElse("");
    if (!format.columns().isEmpty()) {
      return InputException.invalid(
          "%s: Found no header with the columns %s%s."
              .formatted(file, String.join(", ", format.columns()), where));
    }
    return InputException.invalid(
        ("%s: Found no column of dates%s. The %s need a date column and one column an asset, or the"
                + " columns date, asset and value. Only --returns can do without dates, below a"
                + " header of names.")
            .formatted(file, where, format.quantity()));
  }
}
