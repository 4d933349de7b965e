package org.qsdp;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * A problem built backwards from its solution, so that the optimum is known without any solver. X −
 * τI has low rank, Z is a multiple of the projection off its range, and G = X − Z / S.
 */
record Planted(NcmProblem problem, SymmetricMatrix x) {
  /** Z is of the size of the least squared weight, so the heavy entries hardly have to move. */
  static Planted of(double[][] weights, Random random) {
    int n = weights.length;
    double floor = random.nextBoolean() ? 0 : 0.3 * random.nextDouble();
    int rank = n - 1 - random.nextInt(n / 3 + 1);
    SimpleMatrix low = new SimpleMatrix(Correlations.sample(n, Math.max(rank, 2), random));
    SimpleMatrix nulls = low.svd().getU().cols(Math.max(rank, 2), n);
    SimpleMatrix z = nulls.mult(nulls.transpose());
    double least = Double.POSITIVE_INFINITY;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        least = Math.min(least, weights[i][j]);
      }
    }
    double lightest = least;
    SymmetricMatrix x = SymmetricMatrix.of(n, (i, j) -> i == j ? 1 : (1 - floor) * low.get(i, j));
    SymmetricMatrix g =
        SymmetricMatrix.of(
            n,
            (i, j) ->
                i == j ? 1 : x.get(i, j) - z.get(i, j) * Math.pow(lightest / weights[i][j], 2));
    return new Planted(NcmProblem.of(g).withEntryWeights(weights).withMinEigenvalue(floor), x);
  }

  /** The distance of (1 − ε)X + εI. From ε = 1e-14 that is valid in spite of rounding. */
  double distanceShrunkBy(double epsilon) {
    double sum = 0;
    for (int i = 0; i < x.order(); i++) {
      for (int j = 0; j < i; j++) {
        double change = (1 - epsilon) * x.get(i, j) - problem.matrix().get(i, j);
        sum += 2 * Math.pow(problem.entryWeight(i, j) * change, 2);
      }
    }
    return Math.sqrt(sum);
  }
}
