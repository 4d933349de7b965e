package org.qsdp.job.repair.history;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qsdp.io.InputException;
import org.qsdp.job.table.DateOrder;
import org.qsdp.job.table.DateSpelling;
import org.qsdp.job.table.Table;

/**
 * The distinct spellings in a column of dates, numbered as they are met. They become dates only at
 * the end, because the whole column decides between day-first and month-first.
 */
final class DateColumn {
  private record Entry(String text, String place) {}

  private final Map<String, Integer> slots = new HashMap<>();
  private final List<Entry> entries = new ArrayList<>();

  int size() {
    return entries.size();
  }

  /** Where this spelling was first met. */
  String place(int slot) {
    return entries.get(slot).place();
  }

  /** The number of the date in this cell of the current row. */
  int slot(Table table, int column) {
    String text = table.text(column);
    Integer known = slots.get(text);
    if (known != null) {
      return known;
    }
    return slots.computeIfAbsent(
        DateSpelling.withoutTime(text),
        key -> {
          if (!DateSpelling.isDate(text)) {
            throw table.error(
                text.isEmpty()
                    ? "The row has no date."
                    : "\"" + text + "\" is not a date. Write it as in 2024-12-31.");
          }
          entries.add(new Entry(text, table.place()));
          return entries.size() - 1;
        });
  }

  /** The date of each slot. */
  List<LocalDate> resolve(Optional<DateOrder> given) {
    if (given.isPresent()) {
      return readAll(given.get()).orElseThrow(() -> misfit(given.get()));
    }
    Map<DateOrder, List<LocalDate>> readings = new EnumMap<>(DateOrder.class);
    for (DateOrder order : DateOrder.values()) {
      readAll(order).ifPresent(dates -> readings.put(order, dates));
    }
    dropUnlikelyYearFirst(readings);
    if (readings.isEmpty()) {
      throw mixedOrders();
    }
    requireAgreement(readings);
    return readings.values().iterator().next();
  }

  private Optional<List<LocalDate>> readAll(DateOrder order) {
    List<LocalDate> dates =
        entries.stream()
            .map(entry -> DateSpelling.read(entry.text(), order))
            .takeWhile(Optional::isPresent)
            .map(Optional::get)
            .toList();
    return dates.size() == entries.size() ? Optional.of(dates) : Optional.empty();
  }

  /** 31/12/15 is also a day of 2031, but days read as years scatter a history over decades. */
  private static void dropUnlikelyYearFirst(Map<DateOrder, List<LocalDate>> readings) {
    List<LocalDate> yearFirst = readings.get(DateOrder.YEAR_FIRST);
    if (yearFirst != null
        && readings.values().stream().anyMatch(other -> span(other) < span(yearFirst))) {
      readings.remove(DateOrder.YEAR_FIRST);
    }
  }

  private static long span(List<LocalDate> dates) {
    return ChronoUnit.DAYS.between(Collections.min(dates), Collections.max(dates));
  }

  private void requireAgreement(Map<DateOrder, List<LocalDate>> readings) {
    for (int slot = 0; slot < entries.size(); slot++) {
      int at = slot;
      if (readings.values().stream().map(dates -> dates.get(at)).distinct().count() > 1) {
        List<String> choices = new ArrayList<>();
        readings.forEach(
            (order, dates) -> choices.add("--date-order " + order + " for " + dates.get(at)));
        throw error(
            entries.get(slot),
            "is ambiguous, and no other date settles it. Give " + String.join(", or ", choices));
      }
    }
  }

  private InputException misfit(DateOrder order) {
    return error(firstUnreadable(order), "is not a date with --date-order " + order);
  }

  private InputException mixedOrders() {
    Entry notDayFirst = firstUnreadable(DateOrder.DAY_FIRST);
    Entry notMonthFirst = firstUnreadable(DateOrder.MONTH_FIRST);
    return error(
        notDayFirst,
        "is not day-first, and \"%s\" (%s) is not month-first. Write every date in one order"
            .formatted(notMonthFirst.text(), notMonthFirst.place()));
  }

  private Entry firstUnreadable(DateOrder order) {
    return entries.stream()
        .filter(entry -> DateSpelling.read(entry.text(), order).isEmpty())
        .findFirst()
        .orElseThrow();
  }

  private static InputException error(Entry entry, String cause) {
    return InputException.invalid(entry.place() + ": \"" + entry.text() + "\" " + cause + ".");
  }
}
