package org.qsdp.io;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a square matrix lies in a grid.
 *
 * @param header the row of column labels, if there is one
 * @param body the rows of entries
 * @param left the column of the row labels, or else of the first entries
 * @param labelled whether the rows have labels
 */
record Layout(@Nullable GridRow header, List<GridRow> body, int left, boolean labelled) {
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
}
