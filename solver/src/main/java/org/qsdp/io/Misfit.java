package org.qsdp.io;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Explains why a grid holds no square matrix, by the first thing that a person would mend. */
record Misfit(Grid grid) {
  InputException explain() {
    List<GridRow> body = numericRows();
    if (body.isEmpty()) {
      return noNumbers();
    }
    return fault(body).or(() -> oddRow(body)).orElseGet(() -> notSquare(body, ""));
  }

  InputException tooManyRows() {
    List<GridRow> body = numericRows();
    return body.isEmpty() ? noNumbers() : notSquare(body, "at least ");
  }

  /** The rows that are mostly numbers, less the titles. */
  private List<GridRow> numericRows() {
    List<GridRow> rows =
        grid.rows().stream().filter(r -> r.numbers() > 0 && r.numbers() + 1 >= r.words()).toList();
    int widest = rows.stream().mapToInt(row -> row.end - row.start).max().orElse(0);
    boolean triangle = rows.size() > 1 && rows.get(1).end == rows.get(0).end + 1;
    return triangle ? rows : rows.stream().dropWhile(row -> Layout.isTitle(row, widest)).toList();
  }

  private InputException noNumbers() {
    GridRow last = grid.rows().get(grid.rows().size() - 1);
    GridRow.Fault fault = last.faultFrom(last.end - last.start > 1 ? last.start + 1 : 0);
    String missing = "There is no matrix of numbers";
    return fault == null
        ? grid.place().invalid(missing + ".")
        : grid.place().cell(last.line, fault.column(), "").invalid(missing + ": " + fault.cause());
  }

  /** The first bad cell among the rows of numbers, or in a row of words between them. */
  private Optional<InputException> fault(List<GridRow> body) {
    int left = Layout.leftOf(body);
    int from = Layout.startsWithWords(body, left) ? left + 1 : left;
    for (GridRow row : grid.rows()) {
      GridRow.Fault fault = row.faultFrom(from);
      if (fault != null
          && row.line >= body.get(0).line
          && row.line <= body.get(body.size() - 1).line) {
        return Optional.of(grid.place().cell(row.line, fault.column(), "").invalid(fault.cause()));
      }
    }
    return Optional.empty();
  }

  /** The first row whose length is not that of most rows. */
  private Optional<InputException> oddRow(List<GridRow> body) {
    int left = Layout.leftOf(body);
    Map<Integer, Integer> votes = new HashMap<>();
    int usual = body.get(0).end;
    for (GridRow row : body) {
      usual =
          votes.merge(row.end, 1, Integer::sum) > votes.getOrDefault(usual, 0) ? row.end : usual;
    }
    for (GridRow row : body) {
      if (row.end > usual || row.reach < usual) {
        String cause =
            "The matrix is not square: this row has %s cells, but others have %s."
                .formatted(row.end - left, usual - left);
        return Optional.of(grid.place().line(row.line).invalid(cause));
      }
    }
    return Optional.empty();
  }

  private InputException notSquare(List<GridRow> body, String atLeast) {
    int left = Layout.leftOf(body);
    int columns = Layout.rightOf(body) - left - (Layout.startsWithWords(body, left) ? 1 : 0);
    int first = grid.rows().indexOf(body.get(0));
    if (columns == body.size() && first > 0) {
      GridRow above = grid.rows().get(first - 1);
      return grid.place()
          .line(above.line)
          .invalid(
              "This row of %s cells is neither a title nor a header for the %s columns below it."
                  .formatted(above.end - above.start, columns));
    }
    return grid.place()
        .line(body.get(0).line)
        .invalid(
            "The matrix that starts here is not square: it has %s%s and %s of numbers."
                .formatted(atLeast, counted(body.size(), "row"), counted(columns, "column")));
  }

  static String counted(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }
}
