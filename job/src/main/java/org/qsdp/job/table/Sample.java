package org.qsdp.job.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The first rows of a sheet: enough to find its dates and its header below any titles. */
public record Sample(List<Line> lines) {
  static final int ROWS = 100;

  /**
   * One row.
   *
   * @param words the cells that are neither numbers nor missing values
   */
  public record Line(List<String> cells, BitSet words) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    long namesBeside(int column) {
      return IntStream.range(0, cells.size())
          .filter(c -> c != column && !cell(c).isEmpty())
          .mapToObj(this::cell)
          .distinct()
          .count();
    }
  }

  public static Sample of(Table table) throws IOException {
    List<Line> lines = new ArrayList<>();
    while (lines.size() < ROWS && table.nextRow()) {
      BitSet words = new BitSet();
      for (int c = 0; c < table.width(); c++) {
        words.set(c, !table.isUnknown(c) && !table.isNumber(c));
      }
      lines.add(new Line(table.texts(), words));
    }
    return new Sample(lines);
  }

  public int width() {
    return lines.stream().mapToInt(line -> line.cells().size()).max().orElse(0);
  }

  public Sample from(int row) {
    return new Sample(lines.subList(row, lines.size()));
  }

  /**
   * The first column that holds mostly dates. A price or a ticker can look like 45292 or 20240101,
   * so such numbers count only under a date's heading, or at the left where nothing else does.
   */
  public Optional<Integer> dateColumn() {
    return IntStream.concat(
            IntStream.range(0, width()).filter(c -> hasDateHeading(c) && hasDates(c)),
            IntStream.concat(
                IntStream.range(0, width()).filter(c -> hasWords(c) && hasDates(c)),
                IntStream.range(0, 2).filter(this::hasDates)))
        .boxed()
        .findFirst();
  }

  /** The first row of a run of dates; a date on its own belongs to a title. */
  public int firstDated(int column) {
    return IntStream.range(0, lines.size())
        .filter(row -> isDated(row, column))
        .filter(row -> row + 1 == lines.size() || isDated(row + 1, column))
        .findFirst()
        .orElse(lines.size());
  }

  /** Of the rows above the data, the first of those with the most different names. */
  public Optional<Integer> headerRow(int dateColumn) {
    return IntStream.range(0, firstDated(dateColumn))
        .boxed()
        .max(
            Comparator.<Integer>comparingLong(row -> lines.get(row).namesBeside(dateColumn))
                .thenComparing(row -> ColumnName.DATE.matches(lines.get(row).cell(dateColumn)))
                .thenComparing(Comparator.reverseOrder()));
  }

  /** Whether most cells of the column are words. */
  public boolean hasWords(int column) {
    return 2 * lines.stream().filter(line -> line.words().get(column)).count() > lines.size();
  }

  /** Whether every cell of the column could be a ticker, as NA, 007 and 7203 could. */
  public boolean hasNames(int column) {
    return lines.stream()
        .allMatch(line -> line.words().get(column) || !line.cell(column).matches(".*[.,].*"));
  }

  private boolean hasDateHeading(int column) {
    return lines.stream().anyMatch(line -> ColumnName.DATE.matches(line.cell(column)));
  }

  private boolean hasDates(int column) {
    int first =
        IntStream.range(0, lines.size()).filter(r -> isDated(r, column)).findFirst().orElse(-1);
    return first >= 0
        && 2 * IntStream.range(first, lines.size()).filter(r -> isDated(r, column)).count()
            >= lines.size() - first;
  }

  private boolean isDated(int row, int column) {
    return DateSpelling.isDate(lines.get(row).cell(column));
  }
}
