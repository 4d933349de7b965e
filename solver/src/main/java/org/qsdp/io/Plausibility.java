package org.qsdp.io;

import java.util.HashSet;
import java.util.List;

/**
 * Whether numbers in the margins of a layout are really labels. Without this test, a matrix with a
 * row too many or a mistyped corner would lose its first row in silence.
 */
record Plausibility(Layout layout) {
  private static final double NEARLY = 0.05;

  boolean ofHeader(GridRow header) {
    boolean corner = header.end - layout.left() > layout.order();
    boolean cornerIsFilled = corner && header.start == layout.left();
    if (cornerIsFilled && !Double.isNaN(header.value(layout.left()))) {
      // A symmetric matrix starts like this too, unless its first variance is 0.
      return header.value(layout.left()) == 0 && marginsAgree() && hasUnitDiagonal();
    }
    int words = header.words() - (cornerIsFilled && header.leadIsWord() ? 1 : 0);
    int filled = header.end - header.start - (cornerIsFilled ? 1 : 0);
    if (2 * words > filled || (header.numbers() == 0 && marginsAgree())) {
      return 2 * filled > layout.order();
    }
    List<String> labels = layout.columnLabels();
    if (!layout.labelled()) {
      return areNames(labels) && (hasUnitDiagonal() || looksSymmetric(labels));
    }
    boolean mistyped = cornerIsFilled && Decimal.isDigit(header.lead.charAt(0));
    if (mistyped || !hasDiagonal()) {
      return words > 0 && marginsAgree();
    }
    if (marginsAgree()) {
      return words > 0 || !(cornerIsFilled && areCorrelations(labels));
    }
    return areWhole(labels) && !areCorrelations(labels);
  }

  boolean ofRowLabels() {
    List<String> labels = layout.rowLabels();
    return areNames(labels)
        && (layout.order() > 1 || !areCorrelations(labels))
        && (hasUnitDiagonal() || looksSymmetric(labels));
  }

  private boolean marginsAgree() {
    return new HashSet<>(layout.columnLabels()).equals(new HashSet<>(layout.rowLabels()));
  }

  /** Distinct, and not what a row of a correlation matrix holds. */
  private static boolean areNames(List<String> labels) {
    return new HashSet<>(labels).size() == labels.size()
        && !labels.contains("")
        && (!areCorrelations(labels) || Labels.areCounter(labels));
  }

  private static boolean areCorrelations(List<String> labels) {
    return !Labels.areCounter(labels)
        && labels.stream().noneMatch(label -> Math.abs(Decimal.parse(label)) > 1);
  }

  private static boolean areWhole(List<String> labels) {
    return labels.stream().map(Decimal::parse).allMatch(v -> v.isNaN() || v == Math.rint(v));
  }

  private boolean hasDiagonal() {
    for (int i = 0; i < layout.order(); i++) {
      if (!Double.isNaN(layout.value(i, i))) {
        return true;
      }
    }
    return false;
  }

  private boolean hasUnitDiagonal() {
    for (int i = 0; i < layout.order(); i++) {
      if (Math.abs(layout.value(i, i) - 1) > NEARLY) {
        return false;
      }
    }
    return hasDiagonal();
  }

  /** A covariance matrix under whole-numbered labels. */
  private boolean looksSymmetric(List<String> labels) {
    if (!areWhole(labels) || layout.order() == 1) {
      return labels.equals(List.of("0"));
    }
    for (int i = 0; i < layout.order(); i++) {
      for (int j = 0; j < i; j++) {
        double scale = Math.sqrt(Math.abs(layout.value(i, i) * layout.value(j, j)));
        if (Math.abs(layout.value(i, j) - layout.value(j, i)) > NEARLY * scale) {
          return false;
        }
      }
    }
    return true;
  }
}
