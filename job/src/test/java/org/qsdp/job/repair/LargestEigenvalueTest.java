package org.qsdp.job.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Backend;
import org.qsdp.problem.SymmetricMatrix;

class LargestEigenvalueTest {
  /** With no market factor the largest eigenvalues lie close together, which is the hard case. */
  @ParameterizedTest
  @CsvSource({"1, 0", "2, -0.9", "3, 0.5", "40, 0", "200, 0", "200, 1", "200, -1"})
  void agreesWithAFullDecompositionWhateverTheVariances(int n, double market) {
    Random random = new Random(n);
    double[][] rows = new double[n][];
    double[] factor = random.doubles(300, -1, 1).toArray();
    for (int i = 0; i < n; i++) {
      double loading = i % 2 == 0 ? Math.abs(market) : market;
      double[] row = Vectors.plusScaled(random.doubles(300, -1, 1).toArray(), loading, factor);
      rows[i] = Vectors.times(1 / Vectors.norm(row), row);
    }
    SymmetricMatrix correlations = SymmetricMatrix.of(n, (i, j) -> Vectors.dot(rows[i], rows[j]));
    SymmetricMatrix covariances =
        SymmetricMatrix.of(n, (i, j) -> correlations.get(i, j) * (i + 1) * (j + 1));
    assertThat(LargestEigenvalue.ofCorrelations(covariances))
        .isCloseTo(eigenvalues(correlations)[n - 1], withinPercentage(1e-4));
  }

  static double[] eigenvalues(SymmetricMatrix matrix) {
    try (Kernels kernels = Backend.EJML.open(matrix.order(), 1)) {
      Matrix copy = kernels.matrix(matrix.order(), matrix.order());
      matrix.copyLowerTo(copy);
      double[] values = new double[matrix.order()];
      kernels.eigenvalues(copy, values);
      return values;
    }
  }
}
