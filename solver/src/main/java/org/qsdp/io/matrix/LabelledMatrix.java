package org.qsdp.io.matrix;

import java.util.List;
import java.util.Optional;

/** A square matrix as a file gives it: perhaps one triangle, with NaN where it is silent. */
public final class LabelledMatrix {
  public final double[][] rows;

  /** One for each row, or none. */
  public final List<String> labels;

  public final List<String> warnings;

  public LabelledMatrix(double[][] rows, List<String> labels, List<String> warnings) {
    this.rows = rows;
    this.labels = labels;
    this.warnings = warnings;
  }

  /** The rows and columns of these labels, in their order; empty if one of them is not here. */
  public Optional<double[][]> alignedTo(List<String> wanted) {
    if (labels.equals(wanted)) {
      return Optional.of(rows);
    }
    return Labels.positions(wanted, labels).map(this::select);
  }

  private double[][] select(int[] positions) {
    double[][] selected = new double[positions.length][positions.length];
    for (int i = 0; i < positions.length; i++) {
      for (int j = 0; j < positions.length; j++) {
        selected[i][j] = rows[positions[i]][positions[j]];
      }
    }
    return selected;
  }
}
