package org.qsdp.job.repair.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.qsdp.io.InputException;
import org.qsdp.job.table.ColumnName;
import org.qsdp.job.table.Sample;

/** Where a history keeps its dates, its assets and its values. */
sealed interface HistoryLayout {
  /** The number of rows above the header. */
  int titleRows();

  int dateColumn();

  /**
   * One row a date.
   *
   * @param header the headings
   * @param rowNumbers the columns that only count the rows
   * @param remarks the columns of text, such as the day of the week
   */
  record Wide(
      int titleRows,
      int dateColumn,
      List<String> header,
      List<Integer> rowNumbers,
      List<Integer> remarks)
      implements HistoryLayout {}

  /** One row a date and asset. */
  record Tall(int titleRows, int dateColumn, int assetColumn, int valueColumn, String valueName)
      implements HistoryLayout {}

  /** Empty if the sample has no column of dates. */
  static Optional<HistoryLayout> of(Sample sample, HistoryFormat format, String file) {
    if (!format.columns().isEmpty()) {
      return named(sample, format.columns());
    }
    return sample.dateColumn().map(date -> detect(sample, date, format.quantity(), file));
  }

  private static Optional<HistoryLayout> named(Sample sample, List<String> names) {
    for (int row = 0; row < sample.lines().size(); row++) {
      List<String> header = sample.lines().get(row).cells();
      List<Integer> columns =
          names.stream()
              .flatMap(name -> ColumnName.columnsNamed(name, header).stream().limit(1))
              .toList();
      if (columns.size() == names.size()) {
        return Optional.of(
            new Tall(row, columns.get(0), columns.get(1), columns.get(2), names.get(2)));
      }
    }
    return Optional.empty();
  }

  private static HistoryLayout detect(Sample sample, int date, Quantity quantity, String file) {
    int titleRows =
        sample
            .headerRow(date)
            .orElseThrow(
                () -> InputException.invalid(file + ": There is no header above the first date."));
    Sample data = sample.from(sample.firstDated(date));
    List<String> header = withCorner(sample.lines().get(titleRows).cells(), date, data.width());
    List<Integer> rowNumbers =
        IntStream.range(0, header.size())
            .filter(c -> c < date || header.get(c).startsWith("__index_level_"))
            .filter(c -> c != date && ColumnName.ROW_NUMBER.matches(header.get(c)))
            .filter(c -> !data.hasWords(c))
            .boxed()
            .toList();
    List<Integer> others =
        IntStream.range(0, header.size())
            .filter(c -> c != date && !rowNumbers.contains(c))
            .boxed()
            .toList();
    List<Integer> assets = assetColumns(header, others, data);
    if (assets.isEmpty()) {
      return new Wide(
          titleRows, date, header, rowNumbers, others.stream().filter(data::hasWords).toList());
    }
    List<Integer> values = valueColumns(header, others, assets, quantity);
    if (assets.size() != 1 || values.size() != 1) {
      throw InputException.invalid(
          "%s: Column \"%s\" seems to name assets, but the columns of the assets and their %s are"
                  .formatted(file, header.get(assets.get(0)), quantity)
              + " not plain. Name them with --columns DATE,ASSET,VALUE.");
    }
    return new Tall(titleRows, date, assets.get(0), values.get(0), header.get(values.get(0)));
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
    List<Integer> worded = others.stream().filter(data::hasWords).toList();
    boolean hasValueColumn =
        others.size() == 2
            || others.stream()
                .map(header::get)
                .anyMatch(
                    name -> ColumnName.PRICE.matches(name) || ColumnName.RETURN.matches(name));
    if (!hasValueColumn) {
      return worded.stream().filter(c -> ColumnName.ASSET.matches(header.get(c))).toList();
    }
    List<Integer> named =
        ColumnName.ASSET.findIn(header).stream()
            .filter(c -> others.contains(c) && data.hasNames(c))
            .toList();
    boolean allNamed = others.stream().map(header::get).allMatch(ColumnName.ASSET::matches);
    return named.isEmpty() || allNamed ? worded : named;
  }

  private static List<Integer> valueColumns(
      List<String> header, List<Integer> others, List<Integer> assets, Quantity quantity) {
    List<Integer> rest = others.stream().filter(c -> !assets.contains(c)).toList();
    ColumnName name = quantity == Quantity.PRICES ? ColumnName.PRICE : ColumnName.RETURN;
    return rest.size() == 1
        ? rest
        : rest.stream().filter(c -> name.matches(header.get(c))).toList();
  }
}
