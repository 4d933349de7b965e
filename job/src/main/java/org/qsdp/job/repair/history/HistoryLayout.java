package org.qsdp.job.repair.history;

import java.util.BitSet;
import java.util.List;

/** Where a history keeps its dates, its assets and its values. */
sealed interface HistoryLayout {
  /** The date column of a history that has none. */
  int UNDATED = -1;

  /** The rows above the data: titles and the header. */
  List<List<String>> head();

  /** The column of the dates; the first, if there are several. */
  int dateColumn();

  /** What the user should know of the columns that are used, and of those that are not. */
  List<String> notes();

  /** Where one asset's values and their dates stand in a wide table. */
  record AssetColumn(String asset, int column, int dateColumn) {}

  /**
   * One row a date.
   *
   * @param remarks the columns of text, such as the day of the week
   * @param accountedFor the columns that may hold something. A value elsewhere would be lost
   */
  record Wide(
      List<List<String>> head,
      int dateColumn,
      List<String> notes,
      List<AssetColumn> assets,
      List<Remark> remarks,
      BitSet accountedFor)
      implements HistoryLayout {}

  /** A column of text in a wide table, with its first text. */
  record Remark(int column, String heading, String text) {}

  /**
   * One row a date and asset.
   *
   * @param guessed whether only its text, and not its heading, made a column that of the assets
   */
  record Tall(
      List<List<String>> head,
      int dateColumn,
      List<String> notes,
      int assetColumn,
      boolean guessed,
      int valueColumn,
      String valueName)
      implements HistoryLayout {}

  /** The note that names the column used. */
  static String used(Quantity quantity, String heading) {
    return "The %s are those of the column \"%s\".".formatted(quantity, heading);
  }
}
