package org.qsdp.check.structured;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.qsdp.linalg.Vectors;

/** The smallest eigenvalue of FFᵀ + Diag(ψ), with ψᵢ = 1 − ‖fᵢ‖², without forming the matrix. */
public final class FactorSpectrum {
  /** Bisection beats a dense decomposition if n is at least this many times k. */
  private static final int THIN = 40;

  /** Bisection stops at an interval this short. */
  private static final double RESOLUTION = 1e-14;

  private FactorSpectrum() {}

  /** The eigenvalue for F given as rows, or empty where a dense decomposition is quicker. */
  public static OptionalDouble minEigenvalue(double[][] f) {
    int k = f[0].length;
    if (k >= f.length) {
      return OptionalDouble.empty();
    }
    // By interlacing it lies between the smallest ψ and the one k places above.
    double[] specific = Arrays.stream(f).mapToDouble(row -> 1 - Vectors.dot(row, row)).toArray();
    double[] sorted = Arrays.stream(specific).sorted().toArray();
    double low = Math.max(sorted[0], 0);
    double high = sorted[k];
    if (high - low > RESOLUTION && THIN * k > f.length) {
      return OptionalDouble.empty();
    }
    while (high - low > RESOLUTION) {
      double middle = (low + high) / 2;
      if (isDefinite(f, specific, middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return OptionalDouble.of(low);
  }

  /** Cholesky's method in nk² steps: each Schur complement is a diagonal plus F P Fᵀ. */
  private static boolean isDefinite(double[][] f, double[] specific, double shift) {
    int k = f[0].length;
    double[][] p = new double[k][k];
    for (int c = 0; c < k; c++) {
      p[c][c] = 1;
    }
    double[] image = new double[k];
    for (int i = 0; i < f.length; i++) {
      double[] row = f[i];
      Arrays.setAll(image, c -> Vectors.dot(p[c], row));
      double pivot = specific[i] - shift + Vectors.dot(row, image);
      if (!(pivot > 0)) {
        return false;
      }
      for (int c = 0; c < k; c++) {
        Vectors.addScaled(-image[c] / pivot, image, p[c]);
      }
    }
    return true;
  }
}
