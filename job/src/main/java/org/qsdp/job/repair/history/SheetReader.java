package org.qsdp.job.repair.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.qsdp.io.InputException;
import org.qsdp.job.table.Table;

/** Reads the rows of one sheet into a history, up to its end or to a second table. */
final class SheetReader {
  private final Table table;
  private final HistoryLayout layout;
  private final DateColumn dates;
  private final PanelBuilder panel;
  private final GapCodes gaps;
  private final Predicate<String> wanted;
  private final List<String> notes = new ArrayList<>();

  /** Rows of text since the last row of data. They may be the start of a second table. */
  private @Nullable Interlude interlude;

  private boolean hasData;

  SheetReader(
      Table table,
      HistoryLayout layout,
      DateColumn dates,
      PanelBuilder panel,
      GapCodes gaps,
      Predicate<String> wanted) {
    this.table = table;
    this.layout = layout;
    this.dates = dates;
    this.panel = panel;
    this.gaps = gaps;
    this.wanted = wanted;
  }

  /** Reads from the sheet's first row on, and returns the notes on what was passed over. */
  List<String> read() throws IOException {
    for (int row = 0; row < layout.head().size(); row++) {
      table.nextRow();
    }
    // A title may hold a formula, such as today's date, but a header's names must be there.
    table.requireCalculated();
    if (layout instanceof HistoryLayout.Wide wide) {
      readWide(wide);
    } else {
      readTall((HistoryLayout.Tall) layout);
    }
    return notes;
  }

  /** The assets that share a column of dates, with the place of each date that has been read. */
  private record Group(int dateColumn, List<Target> targets, Map<Integer, String> places) {}

  /** An asset's column, and where its values go if it is wanted. */
  private record Target(String asset, int column, PanelBuilder.@Nullable Column values) {}

  private void readWide(HistoryLayout.Wide wide) throws IOException {
    Map<Integer, Group> groups = new LinkedHashMap<>();
    for (HistoryLayout.AssetColumn each : wide.assets()) {
      PanelBuilder.Column values = wanted.test(each.asset()) ? panel.column(each.asset()) : null;
      groups
          .computeIfAbsent(each.dateColumn(), c -> new Group(c, new ArrayList<>(), new HashMap<>()))
          .targets()
          .add(new Target(each.asset(), each.column(), values));
    }
    Group first = groups.values().iterator().next();
    while (nextDataRow(first.places()::containsKey)) {
      for (Group group : groups.values()) {
        if (groups.size() == 1 || hasDateOrValue(group)) {
          readValues(group);
        }
      }
      requireNothingLost(wide);
    }
  }

  /** An asset with its own dates may end before the others, or have none. */
  private boolean hasDateOrValue(Group group) {
    return !gaps.isGap(table, group.dateColumn())
        || group.targets().stream().anyMatch(target -> !gaps.isGap(table, target.column()));
  }

  private void readValues(Group group) {
    int date = group.dateColumn();
    int slot = date == HistoryLayout.UNDATED ? dates.nextUndated() : slot(date);
    String earlier = date == HistoryLayout.UNDATED ? null : group.places().put(slot, table.place());
    if (earlier != null) {
      throw table.error(
          ("The date %s appears twice, first in %s. Keep one row a date, or give --columns"
                  + " DATE,ASSET,VALUE if the table is in long form.")
              .formatted(table.text(date), earlier));
    }
    boolean quoted = false;
    for (Target target : group.targets()) {
      int column = target.column();
      quoted = quoted || (table.isNumber(column) && !gaps.isGap(table, column));
      PanelBuilder.Column values = target.values();
      if (values != null && !values.put(slot, gaps.number(table, column, target.asset()))) {
        throw table.error(
            ("Another file has \"%s\" for the date %s too. Keep one, or give --columns DATE,VALUE"
                    + " if each file is one asset.")
                .formatted(target.asset(), table.text(date)));
      }
    }
    if (quoted) {
      panel.quote(slot);
    }
  }

  /** A value in a column that is no asset's means that the header was misread. */
  private void requireNothingLost(HistoryLayout.Wide wide) {
    for (HistoryLayout.Remark remark : wide.remarks()) {
      if (table.isNumber(remark.column()) && !gaps.isGap(table, remark.column())) {
        throw table.error(
            "Column \"%s\" starts with text, such as %s, and has a number here. %s"
                .formatted(
                    remark.heading(),
                    InputException.quote(remark.text()),
                    GapCodes.advice(remark.text())));
      }
    }
    BitSet known = wide.accountedFor();
    for (int c = known.nextClearBit(0); c < table.width(); c = known.nextClearBit(c + 1)) {
      if (!gaps.isGap(table, c)) {
        throw table.error(
            "Column %s holds %s, but the header gives it no name."
                .formatted(c + 1, InputException.quote(table.text(c))));
      }
    }
  }

  private void readTall(HistoryLayout.Tall tall) throws IOException {
    Map<String, Optional<PanelBuilder.Column>> columns = new HashMap<>();
    IntPredicate repeats =
        slot ->
            columns
                .getOrDefault(table.text(tall.assetColumn()), Optional.empty())
                .filter(column -> column.has(slot))
                .isPresent();
    while (nextDataRow(repeats)) {
      int slot = slot(tall.dateColumn());
      String asset = table.text(tall.assetColumn());
      Optional<PanelBuilder.Column> column =
          columns.computeIfAbsent(asset, name -> newColumn(tall, name, columns.keySet()));
      if (!gaps.isGap(table, tall.valueColumn())) {
        panel.quote(slot);
      }
      if (column.isPresent()
          && !column.get().put(slot, gaps.number(table, tall.valueColumn(), tall.valueName()))) {
        throw table.error(
            "The asset \"%s\" appears twice for the date %s. Keep one row."
                .formatted(asset, table.text(tall.dateColumn())));
      }
    }
  }

  private Optional<PanelBuilder.Column> newColumn(
      HistoryLayout.Tall tall, String asset, Set<String> earlier) {
    if (asset.isEmpty()) {
      table.requireCalculated();
      throw table.error("The row names no asset.");
    }
    if (tall.guessed() && earlier.size() == 1 && table.isNumber(tall.assetColumn())) {
      String text = earlier.iterator().next();
      throw table.error(
          "Column %s starts with the text %s, and has a number here. %s If it names assets, give --columns DATE,ASSET,VALUE."
              .formatted(
                  tall.assetColumn() + 1, InputException.quote(text), GapCodes.advice(text)));
    }
    return wanted.test(asset) ? Optional.of(panel.column(asset)) : Optional.empty();
  }

  private int slot(int column) {
    int slot = dates.find(table, column);
    if (slot < 0) {
      table.requireCalculated();
      throw dates.notADate(table, column);
    }
    return slot;
  }

  /**
   * Moves past notes and repeated headers. False at the end of the sheet, and at a second table.
   *
   * @param repeats whether the first table already has what the current row gives for a date's slot
   */
  private boolean nextDataRow(IntPredicate repeats) throws IOException {
    while (table.nextRow()) {
      int date = layout.dateColumn();
      int slot = date == HistoryLayout.UNDATED ? -1 : dates.find(table, date);
      if (slot < 0 && isText()) {
        noteText();
        continue;
      }
      Interlude before = interlude;
      interlude = null;
      if (before != null && before.hasHeader) {
        boolean continues = date == HistoryLayout.UNDATED || (slot >= 0 && !repeats.test(slot));
        if (hasData && (before.hasTitle || !continues)) {
          notes.add(before.place + ": A second table starts here, and is not read.");
          return false;
        }
        if (before.refusal != null) {
          throw before.refusal;
        }
      }
      hasData = true;
      return true;
    }
    return false;
  }

  /** Whether a row without a date is a note or a header, and not data that lacks its date. */
  private boolean isText() {
    boolean undated = layout.dateColumn() == HistoryLayout.UNDATED;
    if (table.width() == 1 && !undated) {
      return true;
    }
    if (layout.head().contains(table.texts())) {
      return true;
    }
    IntPredicate isWord = c -> !table.isNumber(c) && !gaps.isGap(table, c);
    return IntStream.range(0, table.width()).noneMatch(table::isNumber)
        && IntStream.range(0, table.width()).anyMatch(isWord);
  }

  private void noteText() {
    Interlude current = interlude == null ? new Interlude(table.place()) : interlude;
    interlude = current;
    List<String> cells = table.texts();
    if (cells.size() == 1) {
      // Files that were joined end to end repeat their own titles.
      current.hasTitle |= !current.hasHeader && !layout.head().contains(cells);
      return;
    }
    if (!layout.head().contains(cells)) {
      current.hasTitle |= current.refusal != null;
      current.refusal =
          layout.dateColumn() == HistoryLayout.UNDATED
              ? table.error(
                  "The row holds text and no number. "
                      + GapCodes.advice(cells.get(cells.size() - 1)))
              : dates.notADate(table, layout.dateColumn());
    }
    current.hasHeader = true;
  }

  private static final class Interlude {
    final String place;
    boolean hasTitle;
    boolean hasHeader;

    /** Of a row that is not the first table's header, for the case that the first table goes on. */
    @Nullable InputException refusal;

    Interlude(String place) {
      this.place = place;
    }
  }
}
