package org.qsdp.job.repair.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.qsdp.job.table.ColumnName;

/** What a heading says that a column holds, in a table with several columns for an asset. */
enum PriceField {
  // Of an asset's prices, the first in this order is used.
  ADJUSTED(
      "adj(usted)?(close|price|closeprice|closingprice|prc|last)?|(close|price)adj(usted)?"
          + "|totreturnindex(gross|net)dvds|totalreturnindex"),
  CLOSE("clos(e|ing)(price|last)?|priceclose|trpriceclose|pxlast|lastprice|schluss(kurs)?|prccd"),
  PRICE("price|last|px|prc|nav|settle|kurs"),
  RETURN("(daily|monthly|total|simple)?(returns?|ret)"),
  VALUE("value"),
  /** What comes with a price, and is neither a price to use nor an asset. */
  OTHER(
      "(adj(usted)?|px)?(open|high|low|vol(ume)?|bid|ask)(price)?|openint(erest)?|vwap|turnover"
          + "|change|chg|dividends?(amount)?|divcash|(stock)?splits?(factor|coefficient)?"
          + "|capitalgains|marketcap|currency|ccy|exchange|series|weekday|erster|hoch|tief|volumen");

  /** Alpha Vantage numbers its headings, as in "4. close". */
  private static final Pattern NUMBERING = Pattern.compile("^\\d\\. ");

  private final Pattern spellings;

  PriceField(String spellings) {
    this.spellings = Pattern.compile(spellings);
  }

  static Optional<PriceField> of(String heading) {
    String folded = ColumnName.fold(NUMBERING.matcher(heading).replaceFirst(""));
    return Arrays.stream(values())
        .filter(each -> each.spellings.matcher(folded).matches())
        .findFirst();
  }

  /** Whether the heading names prices or returns. */
  static boolean namesValues(String heading) {
    return of(heading).filter(field -> field != OTHER).isPresent();
  }

  /**
   * Those of the columns whose headings fit the quantity best: one, unless none fits or they tie. A
   * column that is blank, where another that fits is not, is passed over.
   */
  static List<Integer> best(
      List<Integer> columns, IntFunction<String> heading, Quantity quantity, Sample data) {
    Map<PriceField, List<Integer>> fitting = new EnumMap<>(PriceField.class);
    for (int column : columns) {
      of(heading.apply(column))
          .filter(field -> field.holds(quantity))
          .ifPresent(field -> fitting.computeIfAbsent(field, key -> new ArrayList<>()).add(column));
    }
    return fitting.values().stream()
        .min(Comparator.comparing(tied -> tied.stream().noneMatch(data::hasNumbers)))
        .orElse(List.of());
  }

  private boolean holds(Quantity quantity) {
    return this == VALUE || (this != OTHER && (this == RETURN) == (quantity == Quantity.RETURNS));
  }
}
