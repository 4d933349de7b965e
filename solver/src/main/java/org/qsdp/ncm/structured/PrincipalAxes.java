package org.qsdp.ncm.structured;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;

/** Rotates loadings to orthogonal columns, which leaves FFᵀ as it is. */
final class PrincipalAxes {
  private PrincipalAxes() {}

  /** Makes Fᵀ Diag(weights) F diagonal, and returns that diagonal, which descends. */
  static double[] rotate(ThinMatrix f, double[] weights, Kernels kernels) {
    int k = f.width();
    try (Kernels arena = kernels.nested()) {
      Matrix plain = f.writeTo(arena.matrix(f.height(), k));
      Matrix other = arena.matrix(f.height(), k);
      Matrix axes = arena.matrix(k, k);
      other.scaleRows(weights, plain);
      // The eigenvalues of the negative ascend, so the longest axis comes first.
      arena.multiply(-1, plain.t(), other, 0, axes);
      double[] values = new double[k];
      arena.eigen(axes, values);
      arena.multiply(plain, axes, other);
      f.readFrom(other);
      Arrays.setAll(values, c -> Math.max(-values[c], 0));
      return values;
    }
  }

  /**
   * The form in results: orthogonal columns, longest first, each with its largest entry positive.
   */
  static void standardise(ThinMatrix f, Kernels kernels) {
    double[] equal = new double[f.height()];
    Arrays.fill(equal, 1);
    rotate(f, equal, kernels);
    for (int c = 0; c < f.width(); c++) {
      DoubleSummaryStatistics entries = Arrays.stream(f.column(c)).summaryStatistics();
      if (entries.getMax() < -entries.getMin()) {
        Vectors.scale(-1, f.column(c), f.column(c));
      }
    }
  }
}
