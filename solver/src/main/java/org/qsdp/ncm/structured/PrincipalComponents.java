package org.qsdp.ncm.structured;

import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;
import org.qsdp.linalg.Vectors;

/**
 * The first starting point: the leading eigenvectors of G₀ + I, times the roots of their values.
 */
final class PrincipalComponents {
  /** The length of the noise in a row. It breaks symmetries and fills rows of zeros. */
  private static final double NOISE = 1e-3;

  /** Keeps a column whose eigenvalue is not positive from starting at zero, where it would stay. */
  private static final double LEAST_EIGENVALUE = 1e-4;

  /** Subspace iteration is cheaper than a decomposition if n is this many times its width. */
  private static final int THIN = 8;

  /** Columns beyond twice those wanted, for the negative eigenvalues that are large in size. */
  private static final int SPARE_COLUMNS = 8;

  /** A start needs only a few digits. */
  private static final int SUBSPACE_STEPS = 6;

  /** Added to a Gram matrix, relative to its trace, so that it factorises at any rank of G. */
  private static final double RIDGE = 1e-12;

  private PrincipalComponents() {}

  static ThinMatrix of(FitData data, int k, Kernels kernels) {
    int n = data.order();
    ThinMatrix f = ThinMatrix.zeros(n, k);
    try (Kernels arena = kernels.nested()) {
      Matrix g = arena.matrix(n, n);
      data.copyTargetTo(g);
      g.addToDiagonal(1);
      int width = 2 * k + SPARE_COLUMNS;
      double[] values = new double[THIN * width <= n ? width : n];
      Matrix vectors = g;
      if (values.length < n) {
        vectors = ritzVectors(g, values, arena);
      } else {
        arena.eigen(g, values);
      }
      for (int c = 0; c < k; c++) {
        int index = values.length - 1 - c;
        vectors.readColumn(index, f.column(c));
        double root = Math.sqrt(Math.max(values[index], LEAST_EIGENVALUE));
        Vectors.scale(root, f.column(c), f.column(c));
      }
    }
    f.addScaled(NOISE / Math.sqrt(k), ThinMatrix.gaussian(n, k, 0));
    return f;
  }

  /** Approximates the eigenpairs that are largest in size, with the values in ascending order. */
  private static Matrix ritzVectors(Matrix g, double[] values, Kernels arena) {
    int n = g.rows();
    int width = values.length;
    Matrix basis = ThinMatrix.gaussian(n, width, 0).writeTo(arena.matrix(n, width));
    Matrix image = arena.matrix(n, width);
    Matrix small = arena.matrix(width, width);
    for (int step = 0; step < SUBSPACE_STEPS; step++) {
      arena.multiply(g, basis, image);
      arena.rankUpdate(1, image.t(), 0, small);
      small.addToDiagonal(RIDGE * Vectors.sum(small.diagonal()));
      if (!arena.cholesky(small)) {
        throw new ArithmeticException("The powers of G overflow.");
      }
      arena.solveTriangular(Side.RIGHT, small.t(), image);
      basis.copyFrom(image);
    }
    arena.multiply(g, basis, image);
    arena.multiply(basis.t(), image, small);
    arena.eigen(small, values);
    arena.multiply(basis, small, image);
    return image;
  }
}
