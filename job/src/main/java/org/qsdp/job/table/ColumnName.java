package org.qsdp.job.table;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The headings under which a column is known, whatever their case, spaces and punctuation. */
public enum ColumnName {
  DATE(
      "(asof|trade|trading|price|data|business)?(date|day)|dates|datum|asof|time(stamp)?|datetime|dt|caldt|(year)?month|yyyymm(dd)?|period|quarter"),
  ASSET(
      "(asset|instrument|security|stock)(id|name|code)?|ticker|tic|symbol|name|id|code|ric|isin"
          + "|cusip|sedol|figi|permno|gvkey|variable|indexlevel1"),
  /** The row numbers that pandas, R and Spark write. */
  ROW_NUMBER("|index|indexlevel0|level0|unnamed\\d+|c0"),
  PORTFOLIO("portfolio(id|name)?"),
  TRUST("trust"),
  ASSET_1("asset1"),
  ASSET_2("asset2"),
  CORRELATION("correlation");

  private static final Pattern PUNCTUATION = Pattern.compile("[^\\p{L}\\p{N}]");

  private final Pattern spellings;

  ColumnName(String spellings) {
    this.spellings = Pattern.compile(spellings);
  }

  /** A heading in lower case, without spaces and punctuation. */
  public static String fold(String heading) {
    return PUNCTUATION.matcher(heading).replaceAll("").toLowerCase(Locale.ROOT);
  }

  /** Whether the heading is one of this column's spellings. */
  public boolean matches(String heading) {
    return spellings.matcher(fold(heading)).matches();
  }

  /** The columns with this very name, or else those with one of its other spellings. */
  public List<Integer> findIn(List<String> header) {
    List<Integer> exact = columnsNamed(name(), header);
    return exact.isEmpty()
        ? IntStream.range(0, header.size()).filter(c -> matches(header.get(c))).boxed().toList()
        : exact;
  }

  /** The columns with this heading, whatever its case and punctuation. */
  public static List<Integer> columnsNamed(String name, List<String> header) {
    return IntStream.range(0, header.size())
        .filter(c -> fold(header.get(c)).equals(fold(name)))
        .boxed()
        .toList();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
