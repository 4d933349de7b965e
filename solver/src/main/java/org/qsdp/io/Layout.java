package org.qsdp.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a square matrix lies in a grid. Labels may be numbers, so their spelling cannot decide
 * this. Counting does: a layout fits if it leaves as many rows of entries as columns.
 *
 * @param header the row of column labels, if there is one
 * @param body the rows of entries
 * @param left the column of the row labels, or else of the first entries
 * @param labelled whether the rows have labels
 * @param notes the rows below the matrix
 */
record Layout(
    @Nullable GridRow header, List<GridRow> body, int left, boolean labelled, List<GridRow> notes) {

  /** The topmost layout that fits, with only titles above it. */
  static Optional<Layout> find(Grid grid) {
    List<GridRow> rows = grid.rows();
    int bottom = rows.size();
    while (bottom > 0 && rows.get(bottom - 1).numbers() == 0) {
      bottom--;
    }
    int widest = 0;
    for (GridRow row : rows) {
      widest = Math.max(widest, row.numbers() > 0 ? row.end - row.start : 0);
    }
    for (int top = 0; top < bottom; top++) {
      GridRow first = rows.get(top);
      Optional<Layout> layout =
          withHeader(first, rows.subList(top + 1, rows.size()), bottom - top - 1);
      // Rows of NA alone may end the matrix.
      for (int end = bottom; layout.isEmpty() && end <= rows.size(); end++) {
        if (end > bottom && rows.get(end - 1).words() > 0) {
          break;
        }
        layout = withoutHeader(rows.subList(top, end), rows.subList(end, rows.size()));
      }
      if (layout.isPresent() || !isTitle(first, widest)) {
        return layout;
      }
    }
    return Optional.empty();
  }

  /** Words alone, or something short such as "Window,252" or "2024". */
  static boolean isTitle(GridRow row, int widest) {
    int span = row.end - row.start;
    return (row.numbers() == 0 && row.words() > 0)
        || (span < widest - 1 && row.words() > 0)
        || (span == 1 && widest > 1)
        || row.lead.startsWith("#");
  }

  int order() {
    return body.size();
  }

  /** The column of the first entries. */
  int firstColumn() {
    return labelled ? left + 1 : left;
  }

  /** The entry at its place in the file. */
  double value(int row, int column) {
    return body.get(row).value(firstColumn() + column);
  }

  List<String> columnLabels() {
    List<String> labels = new ArrayList<>();
    for (int j = 0; header != null && j < order(); j++) {
      labels.add(header.text(header.end - order() + j));
    }
    // NumPy writes its header as a comment.
    if (!labelled && !labels.isEmpty() && labels.get(0).startsWith("# ")) {
      labels.set(0, labels.get(0).substring(1).strip());
    }
    return labels;
  }

  List<String> rowLabels() {
    List<String> labels = new ArrayList<>();
    for (int i = 0; labelled && i < order(); i++) {
      labels.add(body.get(i).start == left ? body.get(i).lead : "");
    }
    return labels;
  }

  private static Optional<Layout> withHeader(GridRow header, List<GridRow> below, int numeric) {
    if (numeric == 0 || !header.hasTexts()) {
      return Optional.empty();
    }
    // A triangle without its diagonal, or an unknown asset, ends in rows that hold only a label.
    int n = numeric;
    while (n < below.size() && (header.holds(below.get(n).lead) || below.get(n).words() == 0)) {
      n++;
    }
    // pandas prints the name of the index on a line of its own.
    GridRow next = below.get(0);
    int skipped =
        n > 1 && next.end - next.start == 1 && next.leadIsWord() && !header.holds(next.lead)
            ? 1
            : 0;
    List<GridRow> body = below.subList(skipped, n);
    List<GridRow> notes = below.subList(n, below.size());
    n = body.size();
    int left = Math.min(header.start, leftOf(body));
    int width = rightOf(body) - left;
    int span = header.end - left;
    if ((span != n && span != n + 1) || width > n + 1 || hasProse(body)) {
      return Optional.empty();
    }
    boolean comment = header.lead.equals("#") && width == n && !startsWithWords(body, left);
    boolean labelled = !comment && (span > n || width > n || startsWithWords(body, left));
    Layout layout = new Layout(header, body, left, labelled, notes);
    return new Plausibility(layout).ofHeader(header) ? Optional.of(layout) : Optional.empty();
  }

  private static Optional<Layout> withoutHeader(List<GridRow> body, List<GridRow> below) {
    int left = leftOf(body);
    int n = body.size();
    int width = rightOf(body) - left;
    if (hasProse(body)) {
      return Optional.empty();
    }
    boolean words = startsWithWords(body, left);
    if (width == n + 1) {
      Layout layout = new Layout(null, body, left, true, below);
      return words || new Plausibility(layout).ofRowLabels()
          ? Optional.of(layout)
          : Optional.empty();
    }
    GridRow top = body.get(0);
    boolean titled = n > 1 && top.numbers() == 0 && top.words() > 0;
    return width == n && !titled && (!words || n == 1)
        ? Optional.of(new Layout(null, body, left, false, below))
        : Optional.empty();
  }

  private static boolean hasProse(List<GridRow> body) {
    for (GridRow row : body) {
      if (row.isProse()) {
        return true;
      }
    }
    return false;
  }

  static boolean startsWithWords(List<GridRow> body, int left) {
    int words = 0;
    for (GridRow row : body) {
      words += row.start == left && row.leadIsWord() ? 1 : 0;
    }
    return 2 * words > body.size();
  }

  static int leftOf(List<GridRow> body) {
    int left = Integer.MAX_VALUE;
    for (GridRow row : body) {
      left = Math.min(left, row.start);
    }
    return left;
  }

  static int rightOf(List<GridRow> body) {
    int right = 0;
    for (GridRow row : body) {
      right = Math.max(right, row.end);
    }
    return right;
  }
}
