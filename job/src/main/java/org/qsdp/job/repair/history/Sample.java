package org.qsdp.job.repair.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.qsdp.job.table.ColumnName;
import org.qsdp.job.table.Table;
import org.qsdp.job.table.date.DateSpelling;

/**
 * The first rows of a sheet: enough to find its dates and its header below any titles.
 *
 * @param partitions the columns that come from the names of folders
 */
record Sample(List<Line> lines, BitSet partitions) {
  private static final int ROWS = 100;

  /** A header may have a few dates, such as the first and the last. So many are a table. */
  private static final int FEWEST_ROWS_OF_A_TABLE = 5;

  /**
   * One row.
   *
   * @param words the cells that are neither numbers nor missing values
   */
  record Line(List<String> cells, BitSet words, BitSet numbers) {
    String cell(int column) {
      return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    long namesBeside(int column) {
      return IntStream.range(0, cells.size())
          .filter(c -> c != column && !cell(c).isEmpty())
          .mapToObj(this::cell)
          .distinct()
          .count();
    }

    /** Whether it has text in several cells, and no number. */
    boolean isHeaderLike() {
      return numbers.isEmpty() && words.cardinality() > 1;
    }
  }

  static Sample of(Table table, GapCodes gaps) throws IOException {
    List<Line> lines = new ArrayList<>();
    BitSet partitions = new BitSet();
    while (lines.size() < ROWS && table.nextRow()) {
      Line line = new Line(table.texts(), new BitSet(), new BitSet());
      for (int c = 0; c < table.width(); c++) {
        if (!gaps.isGap(table, c)) {
          (table.isNumber(c) ? line.numbers() : line.words()).set(c);
        }
        partitions.set(c, table.isPartition(c));
      }
      lines.add(line);
    }
    return new Sample(lines, partitions);
  }

  int width() {
    return lines.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
  }

  /** The rows from the first index up to, not including, the second. */
  Sample rows(int from, int to) {
    return new Sample(lines.subList(from, to), partitions);
  }

  /** The rows of data from this one on, up to the header of a second table. */
  Sample dataFrom(int row, int dateColumn) {
    Predicate<Line> isDated = line -> DateSpelling.isDate(line.cell(dateColumn));
    return new Sample(
        lines.stream()
            .skip(row)
            .takeWhile(line -> !line.isHeaderLike() || isDated.test(line))
            .filter(line -> dateColumn < 0 ? !line.numbers().isEmpty() : isDated.test(line))
            .toList(),
        partitions);
  }

  /**
   * The first column that holds mostly dates. A price or a ticker can look like 45292 or 20240101,
   * so such numbers count only under a date's heading, or at the left where nothing else does. A
   * column of months counts only where none has days.
   */
  Optional<Integer> dateColumn() {
    List<Integer> plain =
        Stream.<IntPredicate>of(this::hasDateHeading, this::hasWords, partitions::get)
            .flatMap(likely -> IntStream.range(0, width()).filter(likely).boxed())
            .distinct()
            .filter(this::hasDates)
            .sorted(Comparator.comparing(this::hasMonths))
            .toList();
    return Stream.concat(plain.stream(), Stream.of(0, 1).filter(this::hasDates)).findFirst();
  }

  /** The first row of a run of dates; a date on its own belongs to a title. */
  int firstDated(int column) {
    return IntStream.range(0, lines.size())
        .filter(row -> isDated(row, column))
        .filter(row -> row + 1 == lines.size() || isDated(row + 1, column))
        .findFirst()
        .orElse(lines.size());
  }

  /** Whether most cells of the column are words. */
  boolean hasWords(int column) {
    return 2 * lines.stream().filter(line -> line.words().get(column)).count() > lines.size();
  }

  /** Whether any cell of the column is a number. */
  boolean hasNumbers(int column) {
    return lines.stream().anyMatch(line -> line.numbers().get(column));
  }

  /** Whether every cell of the column could be a ticker, as NA, 007 and 7203 could. */
  boolean hasNames(int column) {
    return lines.stream()
        .allMatch(line -> !line.numbers().get(column) || !line.cell(column).matches(".*[.,].*"));
  }

  /** Whether most cells of the column are dates, from its first date to the end of the table. */
  boolean hasDates(int column) {
    int dated = 0;
    int rows = 0;
    for (int row = 0; row < lines.size(); row++) {
      if (isDated(row, column)) {
        dated++;
      } else if (dated >= FEWEST_ROWS_OF_A_TABLE
          && (lines.get(row).isHeaderLike() || lines.get(row).cell(column).isEmpty())) {
        break;
      }
      rows += dated > 0 ? 1 : 0;
    }
    return dated > 0 && 2 * dated >= rows;
  }

  private boolean hasDateHeading(int column) {
    return lines.stream()
        .anyMatch(line -> line.words().get(column) && ColumnName.DATE.matches(line.cell(column)));
  }

  private boolean hasMonths(int column) {
    return lines.stream().anyMatch(line -> DateSpelling.isMonth(line.cell(column)));
  }

  private boolean isDated(int row, int column) {
    return DateSpelling.isDate(lines.get(row).cell(column));
  }
}
