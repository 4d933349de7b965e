package org.qsdp.job.repair.history;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.qsdp.io.InputException;
import org.qsdp.job.table.ColumnName;

/**
 * Tells from a sheet's first rows whether it is a wide or a long history, and where its header is.
 */
final class LayoutFinder {
  /** Headings of whole numbers that label the rows of a table without dates. */
  private static final Pattern COUNTER =
      Pattern.compile("year|week|obs(ervation)?|id|row|case|respondent|subject|scenario|t");

  private final Sample sample;
  private final HistoryFormat format;
  private final String file;
  private final String stem;

  /**
   * @param file for messages
   * @param stem the name of the asset, if the table has one only and does not name it
   */
  LayoutFinder(Sample sample, HistoryFormat format, String file, String stem) {
    this.sample = sample;
    this.format = format;
    this.file = file;
    this.stem = stem;
  }

  /** Empty if the sample has no column of dates, or lacks the columns that the user named. */
  Optional<HistoryLayout> dated() {
    if (format.columns().size() == 3) {
      return named(format.columns());
    }
    Optional<Integer> date =
        format.columns().isEmpty()
            ? sample.dateColumn()
            : sample.lines().stream()
                .flatMap(
                    line -> ColumnName.columnsNamed(format.columns().get(0), line.cells()).stream())
                .findFirst();
    return date.filter(column -> sample.firstDated(column) < sample.lines().size())
        .map(this::detect);
  }

  /** Returns in order, below a header of names. Prices in an unknown order would mean nothing. */
  Optional<HistoryLayout> undated() {
    List<Sample.Line> lines = sample.lines();
    int first = (int) lines.stream().takeWhile(line -> !isNumeric(line)).count();
    int headerRow =
        IntStream.range(0, first)
            .boxed()
            .max(
                Comparator.<Integer>comparingInt(row -> lines.get(row).words().cardinality())
                    .thenComparing(Comparator.reverseOrder()))
            .orElse(-1);
    if (format.quantity() == Quantity.PRICES
        || !format.columns().isEmpty()
        || headerRow < 0
        || first == lines.size()) {
      return Optional.empty();
    }
    int end = headerRow + 1;
    while (lines.get(end).isHeaderLike()) {
      end++;
    }
    Sample data = sample.dataFrom(first, HistoryLayout.UNDATED);
    List<String> header = withCorner(lines.get(headerRow).cells(), 0, data.width());
    List<Integer> columns = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    for (int c = 0; c < header.size(); c++) {
      if (!labelsRows(c, header.get(c), data)) {
        if (ColumnName.DATE.matches(header.get(c)) && (c == 0 || data.hasWords(c))) {
          return Optional.empty(); // These are dates, in a spelling that is not known.
        }
        columns.add(c);
      } else if (!header.get(c).isEmpty()) {
        notes.add("The column \"%s\" labels the rows and is not used.".formatted(header.get(c)));
      }
    }
    if (columns.size() > 1 && columns.stream().filter(c -> !data.hasWords(c)).count() < 2) {
      return Optional.empty(); // A long table cannot do without dates.
    }
    return Optional.of(
        new WideHeader(format, file, stem, data, HistoryLayout.UNDATED)
            .layout(head(end), List.of(), header, columns, notes));
  }

  private static boolean isNumeric(Sample.Line line) {
    return line.numbers().cardinality() >= Math.max(1, line.words().cardinality());
  }

  private static boolean labelsRows(int column, String heading, Sample data) {
    if (column == 0 && heading.isEmpty()) {
      return true;
    }
    List<String> cells = data.lines().stream().map(line -> line.cell(column)).toList();
    if (!cells.stream().allMatch(cell -> cell.matches("\\d{1,9}"))) {
      return false;
    }
    int[] numbers = cells.stream().mapToInt(Integer::parseInt).toArray();
    return ColumnName.ROW_NUMBER.matches(heading)
        || ColumnName.DATE.matches(heading)
        || COUNTER.matcher(ColumnName.fold(heading)).matches()
        || (column == 0
            && IntStream.range(1, numbers.length).allMatch(k -> numbers[k] > numbers[k - 1]));
  }

  private Optional<HistoryLayout> named(List<String> names) {
    for (int row = 0; row < sample.lines().size(); row++) {
      List<String> header = sample.lines().get(row).cells();
      List<Integer> columns =
          names.stream()
              .flatMap(name -> ColumnName.columnsNamed(name, header).stream().limit(1))
              .toList();
      if (columns.size() == names.size()) {
        return Optional.of(
            new HistoryLayout.Tall(
                head(row + 1),
                columns.get(0),
                List.of(),
                columns.get(1),
                false,
                columns.get(2),
                names.get(2)));
      }
    }
    return Optional.empty();
  }

  private HistoryLayout detect(int date) {
    int firstDated = sample.firstDated(date);
    Sample data = sample.dataFrom(firstDated, date);
    int headerRow = headerRow(date, firstDated, data.width());
    int end = headerRow + 1;
    while (end < firstDated && !isMeantAsData(sample.lines().get(end), date)) {
      end++;
    }
    List<String> header = withCorner(sample.lines().get(headerRow).cells(), date, data.width());
    List<Integer> others =
        IntStream.range(0, Math.max(header.size(), data.width()))
            .filter(c -> c != date && !isRowNumber(c, date, header, data))
            .boxed()
            .toList();
    List<Integer> named = others.stream().filter(c -> c < header.size()).toList();
    List<Integer> assets = assetColumns(header, named, data);
    if (!assets.isEmpty()) {
      return tall(head(end), date, header, named, assets, data);
    }
    List<Integer> stored = others.stream().filter(c -> !data.partitions().get(c)).toList();
    return new WideHeader(format, file, stem, data, date)
        .layout(head(end), sample.rows(0, end).lines(), header, stored, List.of());
  }

  /**
   * Of the rows above the data, the first of those with the most different names. A title that was
   * split at its spaces can have more, so a row wider than the data counts only if the last row of
   * the header does not fit them.
   */
  private int headerRow(int date, int firstDated, int dataWidth) {
    List<Sample.Line> lines = sample.lines();
    boolean lastFits =
        firstDated > 0
            && lines.get(firstDated - 1).isHeaderLike()
            && Set.copyOf(lines.get(firstDated - 1).cells()).size() >= dataWidth - 1
            && lines.get(firstDated - 1).cells().size() <= dataWidth;
    return IntStream.range(0, firstDated)
        .filter(row -> !lastFits || lines.get(row).cells().size() <= dataWidth)
        .boxed()
        .max(
            Comparator.<Integer>comparingLong(row -> lines.get(row).namesBeside(date))
                .thenComparing(row -> ColumnName.DATE.matches(lines.get(row).cell(date)))
                .thenComparing(Comparator.reverseOrder()))
        .orElseThrow(
            () -> InputException.invalid(file + ": There is no header above the first date."));
  }

  /** A row of numbers whose date is wrong or missing must be refused, not taken for a header. */
  private static boolean isMeantAsData(Sample.Line line, int date) {
    return !line.numbers().isEmpty() && line.cell(date).matches("|.*\\d.*");
  }

  private static boolean isRowNumber(int column, int date, List<String> header, Sample data) {
    return column < header.size()
        && (column < date || header.get(column).startsWith("__index_level_"))
        && (ColumnName.ROW_NUMBER.matches(header.get(column)) || countsFromZero(column, data))
        && !data.hasWords(column);
  }

  private static boolean countsFromZero(int column, Sample data) {
    return IntStream.range(0, data.lines().size())
        .allMatch(row -> data.lines().get(row).cell(column).equals(Integer.toString(row)));
  }

  /** R's write.table leaves out the heading of the first column. */
  private static List<String> withCorner(List<String> header, int date, int dataWidth) {
    List<String> full = new ArrayList<>(header);
    boolean dateIsNamed =
        date < header.size()
            && (header.get(date).isEmpty() || ColumnName.DATE.matches(header.get(date)));
    if (header.size() == dataWidth - 1 && !dateIsNamed) {
      full.add(0, "");
    }
    return full;
  }

  /** None in a wide table, although ID or CODE may be a ticker there. */
  private static List<Integer> assetColumns(
      List<String> header, List<Integer> others, Sample data) {
    List<Integer> stored = others.stream().filter(c -> !data.partitions().get(c)).toList();
    List<Integer> worded =
        others.stream()
            .filter(c -> data.hasWords(c) && data.hasNames(c) && !data.hasDates(c))
            .filter(c -> PriceField.of(header.get(c)).isEmpty())
            .toList();
    boolean hasValueColumn =
        stored.size() <= 2 || stored.stream().map(header::get).anyMatch(PriceField::namesValues);
    if (!hasValueColumn) {
      return worded.stream().filter(c -> ColumnName.ASSET.matches(header.get(c))).toList();
    }
    List<Integer> named =
        ColumnName.ASSET.findIn(header).stream()
            .filter(c -> others.contains(c) && data.hasNames(c))
            .toList();
    if (!named.isEmpty() && !others.stream().map(header::get).allMatch(ColumnName.ASSET::matches)) {
      return named;
    }
    // A folder such as sec=ABC names the asset only where no column could, and one has values.
    List<Integer> storedWords = worded.stream().filter(stored::contains).toList();
    boolean oneAsset = stored.stream().map(header::get).allMatch(h -> PriceField.of(h).isPresent());
    return storedWords.isEmpty() && oneAsset ? worded : storedWords;
  }

  private HistoryLayout tall(
      List<List<String>> head,
      int date,
      List<String> header,
      List<Integer> others,
      List<Integer> assets,
      Sample data) {
    List<Integer> rest =
        others.stream().filter(c -> !assets.contains(c) && !data.partitions().get(c)).toList();
    List<Integer> values;
    if (!format.columns().isEmpty()) {
      values = ColumnName.columnsNamed(format.columns().get(1), header);
    } else {
      values =
          rest.size() == 1 ? rest : PriceField.best(rest, header::get, format.quantity(), data);
    }
    String assetName = header.get(assets.get(0));
    if (assets.size() != 1 || values.size() != 1) {
      boolean hasPrices = !PriceField.best(rest, header::get, Quantity.PRICES, data).isEmpty();
      throw InputException.invalid(
          "%s: Column \"%s\" seems to name assets, but the columns of the assets and their %s are"
                  .formatted(file, assetName, format.quantity())
              + " not plain. Name them with --columns DATE,ASSET,VALUE"
              + (hasPrices && format.quantity() == Quantity.RETURNS ? ", or give --prices." : "."));
    }
    String valueName = header.get(values.get(0));
    return new HistoryLayout.Tall(
        head,
        date,
        rest.size() > 1 ? List.of(HistoryLayout.used(format.quantity(), valueName)) : List.of(),
        assets.get(0),
        !ColumnName.ASSET.matches(assetName),
        values.get(0),
        valueName);
  }

  private List<List<String>> head(int rows) {
    return sample.lines().stream().limit(rows).map(Sample.Line::cells).toList();
  }
}
