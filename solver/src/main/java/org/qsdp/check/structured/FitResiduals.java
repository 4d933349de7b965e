package org.qsdp.check.structured;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * What follows from loadings: X, the errors E = S ∘ (X − G) off the diagonal, and the gradient EF.
 * With a floor τ, E is divided by 1 − τ and F by its root, so that the rows of F reach length 1.
 */
final class FitResiduals {
  private final NcmProblem problem;
  private final FitWeights weights;
  private final double commonVariance;
  private final SymmetricMatrix x;
  private final double[][] f;
  private final double[][] gradient;

  /** Overwrites the n × n scratch matrix. */
  FitResiduals(
      NcmProblem problem, FitWeights weights, double[][] loadings, Matrix scratch, Kernels arena) {
    this.problem = problem;
    this.weights = weights;
    commonVariance = 1 - problem.minEigenvalue();
    int n = problem.order();
    int k = loadings[0].length;
    Matrix transposed = arena.matrix(k, n);
    f = new double[n][];
    for (int i = 0; i < n; i++) {
      transposed.writeColumn(i, loadings[i]);
      f[i] = Vectors.times(1 / Math.sqrt(commonVariance), loadings[i]);
    }
    arena.rankUpdate(1, transposed.t(), 0, scratch);
    x = SymmetricMatrix.ofColumns(n, (j, column) -> readCorrelations(scratch, j, column));

    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    writeErrors(ones, 1, new double[n], scratch);
    scratch.mirrorLower();
    Matrix product = arena.matrix(k, n);
    arena.multiply(1 / Math.sqrt(commonVariance), transposed, scratch, 0, product);
    gradient = new double[n][k];
    for (int i = 0; i < n; i++) {
      product.readColumn(i, gradient[i]);
    }
  }

  SymmetricMatrix x() {
    return x;
  }

  /** The row fᵢ. */
  double[] loadings(int i) {
    return f[i];
  }

  /** The row (EF)ᵢ. */
  double[] gradient(int i) {
    return gradient[i];
  }

  /** ‖fᵢ‖². */
  double squaredLength(int i) {
    return Vectors.dot(f[i], f[i]);
  }

  /** fᵢ·(EF)ᵢ, the multiplier of the row's length at a stationary point. */
  double multiplier(int i) {
    return Vectors.dot(f[i], gradient[i]);
  }

  /** Writes the lower triangle of sign · Diag(r) E Diag(r), with the given diagonal. */
  void writeErrors(double[] r, double sign, double[] diagonal, Matrix target) {
    int n = r.length;
    double[] given = new double[n];
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      problem.matrix().readLowerColumn(j, given);
      x.readLowerColumn(j, column);
      double factor = sign * r[j] / commonVariance;
      for (int i = j + 1; i < n; i++) {
        double s = weights.at(i, j);
        column[i] = s == 0 ? 0 : factor * r[i] * s * (column[i] - given[i]);
      }
      column[j] = diagonal[j];
      target.writeColumn(j, j, column);
    }
  }

  /** Rounding can take the product of two rows of length 1 past ±1. */
  private static void readCorrelations(Matrix products, int j, double[] column) {
    products.readColumn(j, j, column);
    column[j] = 1;
    for (int i = j + 1; i < column.length; i++) {
      if (Math.abs(column[i]) > 1) {
        column[i] = Math.signum(column[i]);
      }
    }
  }
}
