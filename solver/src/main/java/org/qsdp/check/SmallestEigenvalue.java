package org.qsdp.check;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.SymmetricMatrix;

/** The smallest eigenvalue of LLᵀ, by Lanczos on its inverse: two triangular solves a step. */
final class SmallestEigenvalue {
  private static final int MAX_STEPS = 300;

  /** An eigenvector that the start nearly misses shows only after the others have settled. */
  private static final int QUIET_STEPS = 5;

  /** A step is quiet if it moves the estimate by less than this, plus 1e-10 of the estimate. */
  private static final double SETTLED = 1e-14;

  /** Bisection then has the estimate to about 1e-13, relatively. */
  private static final int HALVINGS = 44;

  private SmallestEigenvalue() {}

  /** That of A, from the factor of A − floor × I. Empty if there is no such factor. */
  static OptionalDouble above(double floor, SymmetricMatrix a, Kernels kernels) {
    try (Kernels arena = kernels.nested()) {
      Matrix factor = arena.matrix(a.order(), a.order());
      a.copyLowerTo(factor);
      factor.addToDiagonal(-floor);
      return arena.cholesky(factor)
          ? OptionalDouble.of(floor + ofProduct(arena, factor))
          : OptionalDouble.empty();
    }
  }

  private static double ofProduct(Kernels kernels, Matrix factor) {
    int n = factor.rows();
    int limit = Math.min(n, MAX_STEPS);
    double[] diagonal = new double[limit];
    double[] offDiagonal = new double[limit];
    List<double[]> basis = new ArrayList<>();
    Matrix column = kernels.matrix(n, 1);
    double[] next = randomVector(n);
    double estimate = Double.POSITIVE_INFINITY;
    for (int k = 0, quiet = 0; k < limit && quiet < QUIET_STEPS; k++) {
      double[] vector = Vectors.times(1 / Vectors.norm(next), next);
      basis.add(vector);
      column.write(vector);
      kernels.solveCholesky(factor, column);
      column.read(next);
      diagonal[k] = Vectors.dot(vector, next);
      for (int pass = 0; pass < 2; pass++) {
        for (double[] earlier : basis) {
          Vectors.addScaled(-Vectors.dot(earlier, next), earlier, next);
        }
      }
      offDiagonal[k] = Vectors.norm(next);
      double previous = estimate;
      estimate = 1 / largestOfTridiagonal(diagonal, offDiagonal, k + 1);
      quiet = previous - estimate <= SETTLED + 1e-10 * estimate ? quiet + 1 : 0;
      if (offDiagonal[k] * estimate < 1e-13) {
        break;
      }
    }
    return estimate;
  }

  private static double[] randomVector(int n) {
    SplittableRandom random = new SplittableRandom(n);
    double[] vector = new double[n];
    for (int i = 0; i < n; i++) {
      vector[i] = random.nextDouble() - 0.5;
    }
    return vector;
  }

  /** Bisection: σ lies above every eigenvalue exactly when the pivots of σI − T are positive. */
  private static double largestOfTridiagonal(double[] diagonal, double[] offDiagonal, int size) {
    double low = 0;
    for (int i = 0; i < size; i++) {
      low = Math.max(low, diagonal[i]);
    }
    // T is definite, so no entry exceeds its largest diagonal one.
    double high = 3 * low;
    for (int halving = 0; halving < HALVINGS && size > 1; halving++) {
      double sigma = (low + high) / 2;
      double pivot = sigma - diagonal[0];
      for (int i = 1; i < size && pivot > 0; i++) {
        pivot = sigma - diagonal[i] - offDiagonal[i - 1] * offDiagonal[i - 1] / pivot;
      }
      if (pivot > 0) {
        high = sigma;
      } else {
        low = sigma;
      }
    }
    return low;
  }
}
