package org.qsdp.job.repair.history;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.qsdp.io.InputException;
import org.qsdp.io.Listing;
import org.qsdp.job.table.ColumnName;

/** Finds, for each asset of a wide table, the one column of its values and that of its dates. */
final class WideHeader {
  /** LOW, OPEN and NAV are tickers too. */
  private static final Pattern TICKER = Pattern.compile("[A-Z]{1,4}");

  private final HistoryFormat format;
  private final String file;
  private final String stem;
  private final Sample data;
  private final int date;

  /** See {@link LayoutFinder}. */
  WideHeader(HistoryFormat format, String file, String stem, Sample data, int date) {
    this.format = format;
    this.file = file;
    this.stem = stem;
    this.data = data;
    this.date = date;
  }

  /**
   * @param lines the rows in which to look for a row of fields and one of names
   * @param header the row with the most names, for a table that has no row of fields
   * @param others the columns other than the first of dates and those that number the rows
   */
  HistoryLayout.Wide layout(
      List<List<String>> head,
      List<Sample.Line> lines,
      List<String> header,
      List<Integer> others,
      List<String> earlierNotes) {
    NavigableSet<Integer> dates = dateColumns(header, others);
    List<Integer> columns = others.stream().filter(c -> !dates.contains(c)).toList();
    Headings headings = headings(lines, header, columns, dates);

    Set<String> notes = new LinkedHashSet<>(earlierNotes);
    List<HistoryLayout.Remark> remarks = new ArrayList<>();
    Map<String, List<Integer>> byAsset = new LinkedHashMap<>();
    BitSet accountedFor = new BitSet();
    accountedFor.set(0, Math.max(header.size(), data.width()));
    for (int c : columns) {
      if (data.hasWords(c) && PriceField.of(headings.field(c)).isEmpty()) {
        String heading = headings.field(c).isEmpty() ? headings.asset(c) : headings.field(c);
        remarks.add(new HistoryLayout.Remark(c, heading, firstWord(c)));
        notes.add("The column \"%s\" holds text and is not used.".formatted(heading));
      } else if (headings.asset(c).isEmpty()) {
        accountedFor.clear(c);
      } else {
        byAsset.computeIfAbsent(headings.asset(c), asset -> new ArrayList<>()).add(c);
      }
    }
    if (byAsset.isEmpty()) {
      throw error("The header names no asset.");
    }
    List<HistoryLayout.AssetColumn> assets = new ArrayList<>();
    byAsset.forEach(
        (asset, own) -> {
          int column = choose(asset, own, headings);
          assets.add(
              new HistoryLayout.AssetColumn(
                  asset, column, Objects.requireNonNullElse(dates.floor(column), date)));
          if (own.size() > 1) {
            notes.add(HistoryLayout.used(format.quantity(), headings.field(column)));
          }
        });
    return new HistoryLayout.Wide(head, date, List.copyOf(notes), assets, remarks, accountedFor);
  }

  /** Terminals give each asset its own dates, to the left of its values. */
  private NavigableSet<Integer> dateColumns(List<String> header, List<Integer> others) {
    NavigableSet<Integer> dates = new TreeSet<>(Set.of(date));
    for (int c : others) {
      boolean headed = c < header.size() && ColumnName.DATE.matches(header.get(c));
      if (date != HistoryLayout.UNDATED
          && c > dates.last() + 1
          && (headed || data.hasWords(c))
          && data.hasDates(c)
          && data.hasNumbers(c + 1)) {
        dates.add(c);
      }
    }
    return dates;
  }

  private Headings headings(
      List<Sample.Line> lines, List<String> header, List<Integer> columns, Set<Integer> dates) {
    List<Sample.Line> fieldRows =
        lines.stream().filter(line -> namesFields(line, columns)).toList();
    if (fieldRows.isEmpty()) {
      Headings headings = Headings.ofRow(header, columns);
      for (int c : dates) {
        if (dates.size() > 1 && headings.asset(c + 1).isEmpty() && c < header.size()) {
          headings.assets().put(c + 1, header.get(c));
        }
      }
      return headings;
    }
    Sample.Line fields = fieldRows.get(fieldRows.size() - 1);
    Optional<Sample.Line> names =
        lines.stream()
            .filter(line -> !fieldRows.contains(line) && namesAssets(line, fields, columns, dates))
            .max(
                Comparator.<Sample.Line>comparingLong(line -> names(line, columns))
                    .thenComparing(line -> ColumnName.ASSET.matches(line.cell(date))));
    return Headings.ofRows(fields, names, stem, columns);
  }

  private boolean namesFields(Sample.Line line, List<Integer> columns) {
    List<String> cells = columns.stream().map(line::cell).filter(cell -> !cell.isEmpty()).toList();
    if (!format.columns().isEmpty()) {
      return !ColumnName.columnsNamed(format.columns().get(1), cells).isEmpty();
    }
    boolean couldBeTickers =
        cells.size() > 1
            && Set.copyOf(cells).size() == cells.size()
            && cells.stream().allMatch(cell -> TICKER.matcher(cell).matches());
    return !couldBeTickers
        && 2 * cells.stream().filter(cell -> PriceField.of(cell).isPresent()).count() > cells.size()
        && cells.stream().anyMatch(PriceField::namesValues);
  }

  /** One name may as well be part of a title, so it needs a label such as "Ticker", or none. */
  private boolean namesAssets(
      Sample.Line line, Sample.Line fields, List<Integer> columns, Set<Integer> dates) {
    if (line.namesBeside(date) == 0) {
      return false;
    }
    if (dates.size() > 1 || line.namesBeside(date) > 1) {
      List<String> filled = columns.stream().map(fields::cell).filter(c -> !c.isEmpty()).toList();
      return Set.copyOf(filled).size() < filled.size()
          || columns.stream().noneMatch(c -> line.cell(c).isEmpty());
    }
    return line.cell(date).isEmpty() || ColumnName.ASSET.matches(line.cell(date));
  }

  private static long names(Sample.Line line, List<Integer> columns) {
    return columns.stream().map(c -> Headings.nearestToTheLeft(line, c)).distinct().count();
  }

  /** The one of an asset's columns that holds its values. */
  private int choose(String asset, List<Integer> own, Headings headings) {
    List<Integer> best;
    if (!format.columns().isEmpty()) {
      String wanted = ColumnName.fold(format.columns().get(1));
      best = own.stream().filter(c -> ColumnName.fold(headings.field(c)).equals(wanted)).toList();
      if (best.isEmpty()) {
        throw error("Found no column \"%s\" for \"%s\".".formatted(format.columns().get(1), asset));
      }
    } else if (own.size() == 1 || headings.fields().isEmpty()) {
      best = own;
    } else {
      best = PriceField.best(own, headings::field, format.quantity(), data);
    }
    if (best.isEmpty()) {
      throw error(
          "None of the columns %s holds the %s of \"%s\". Name one with --columns DATE,VALUE%s."
              .formatted(
                  Listing.brief(own.stream().map(headings::field).toList()),
                  format.quantity(),
                  asset,
                  format.quantity() == Quantity.RETURNS ? ", or give --prices" : ""));
    }
    if (best.size() > 1) {
      boolean differ = !headings.field(best.get(0)).equals(headings.field(best.get(1)));
      throw error(
          "The asset \"%s\" appears twice, in columns %s and %s. Keep one%s."
              .formatted(
                  asset,
                  best.get(0) + 1,
                  best.get(1) + 1,
                  differ ? ", or name it with --columns DATE,VALUE" : ""));
    }
    return best.get(0);
  }

  private String firstWord(int column) {
    return data.lines().stream()
        .filter(line -> line.words().get(column))
        .findFirst()
        .orElseThrow()
        .cell(column);
  }

  private InputException error(String cause) {
    return InputException.invalid(file + ": " + cause);
  }
}
