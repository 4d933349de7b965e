package org.qsdp.ncm.newton;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.Linearisation.Thin;
import org.qsdp.ncm.Points;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Follows the eigenpairs on the thin side of zero as the diagonal of A moves, without a new
 * decomposition. Their residuals are formed in double precision, and the old decomposition, even a
 * single-precision one, solves for the corrections. A sweep costs O(n²k) for k pairs, so the few
 * negative eigenvalues of a nearly valid matrix cost almost nothing.
 */
final class EigenpairRefinement implements AutoCloseable {
  private final Kernels arena;
  private final PlainIterate base;
  private final int n;
  private final int sign;

  /** The old eigenpairs that are not followed, as a range of columns. */
  private final int otherFrom;

  private final Matrix others;
  private final Matrix a;
  private final Matrix vectors;
  private final Matrix images;
  private final Matrix spare;
  private final Matrix small;
  private final Matrix correction;
  private final Matrix coefficients;
  private final double[] values;
  private final double[] diagonal;
  private final double[] residual;

  EigenpairRefinement(Kernels kernels, SymmetricMatrix g, PlainIterate base) {
    this.arena = kernels.nested();
    this.base = base;
    n = g.order();
    Thin thin = base.thin();
    sign = thin.sign();
    // A few neighbours come along: they may cross zero, and they keep the others at a distance.
    int k = Math.min(n, thin.width() + 2 + Math.min(n / 25, 4 + thin.width() / 2));
    Matrix p = base.eigenvectors();
    otherFrom = thin.primal() ? 0 : k;
    others = p.columns(otherFrom, otherFrom + n - k);
    a = arena.matrix(n, n);
    vectors = arena.matrix(n, k);
    images = arena.matrix(n, k);
    spare = arena.matrix(n, k);
    small = arena.matrix(k, k);
    correction = arena.matrix(n, k, p.precision());
    coefficients = arena.matrix(n - k, k, p.precision());

    int from = thin.primal() ? n - k : 0;
    vectors.copyFrom(p.columns(from, from + k));
    values = Arrays.copyOfRange(base.eigenvalues(), from, from + k);
    diagonal = base.diagonal().clone();
    residual = base.residual().clone();
    g.copyLowerTo(a);
    a.setDiagonal(diagonal);
  }

  /** Moves the diagonal by the step, lets the pairs follow, and returns the new residual's size. */
  double sweep(double[] step) {
    Vectors.addScaled(1, step, diagonal);
    a.setDiagonal(diagonal);
    orthonormalise(vectors);
    rotateToRitzPairs();
    correctVectors();
    base.measure(factor(), diagonal, residual);
    return PlainIterate.size(residual);
  }

  double[] diagonal() {
    return diagonal;
  }

  double[] residual() {
    return residual;
  }

  /**
   * The point with FFᵀ on the thin side, and ∓A, projected off the columns of F, on the other. The
   * two are complementary whatever error is left, which shows as dual residual. This uses A up.
   */
  Point finish(NcmProblem problem, double floor) {
    Matrix factor = factor();
    Matrix v = active(vectors);
    Matrix u = active(images);
    Matrix projected = small.reshaped(v.columns(), v.columns());
    orthonormalise(v);
    // (I - VV')A(I - VV') = A - UV' - VU' for U = AV - V(V'AV) / 2.
    arena.multiplySymmetric(1, a, v, 0, u);
    arena.multiply(v.t(), u, projected);
    arena.multiply(-0.5, v, projected, 1, u);
    arena.rankTwoUpdate(sign, u, v, -sign, a);
    SymmetricMatrix wide = extract(sign < 0, floor);
    arena.rankUpdate(1, factor, 0, a);
    SymmetricMatrix thin = extract(sign > 0, floor);
    return sign > 0 ? Points.of(problem, thin, wide) : Points.of(problem, wide, thin);
  }

  @Override
  public void close() {
    arena.close();
  }

  private void orthonormalise(Matrix v) {
    Matrix gram = small.reshaped(v.columns(), v.columns());
    arena.rankUpdate(1, v.t(), 0, gram);
    if (!arena.cholesky(gram)) {
      throw new ArithmeticException("The refined eigenvectors are dependent.");
    }
    arena.invertTriangular(gram);
    arena.multiplyTriangular(Side.RIGHT, gram.t(), v);
  }

  /** Rayleigh-Ritz. It leaves the pairs (Θ, V) and their residuals AV − VΘ. */
  private void rotateToRitzPairs() {
    arena.multiplySymmetric(1, a, vectors, 0, spare);
    arena.multiply(vectors.t(), spare, small);
    if (!diagonaliseToFirstOrder()) {
      arena.eigen(small, values);
    }
    arena.multiply(spare, small, images);
    arena.multiply(vectors, small, spare);
    vectors.scaleColumns(spare, values);
    images.combine(1, images, -1, vectors);
  }

  /**
   * After the first sweeps VᵀAV is so nearly diagonal that its eigenvectors are I + Hᵢⱼ / (θⱼ −
   * θᵢ). Returns false, with nothing changed, if the squares of those angles would show in the
   * residual.
   */
  private boolean diagonaliseToFirstOrder() {
    int k = values.length;
    double[] theta = small.diagonal();
    double allowed = 0.3 * PlainIterate.size(residual) / Math.max(theta[k - 1], -theta[0]);
    double[] rotation = new double[k * k];
    small.read(rotation);
    for (int j = 0; j < k; j++) {
      rotation[j + j * k] = 1;
      for (int i = j + 1; i < k; i++) {
        double angle = rotation[i + j * k] / (theta[j] - theta[i]);
        if (!(theta[i] > theta[j] && angle * angle < allowed)) {
          return false;
        }
        rotation[i + j * k] = angle;
        rotation[j + i * k] = -angle;
      }
    }
    small.write(rotation);
    System.arraycopy(theta, 0, values, 0, k);
    return true;
  }

  /**
   * First-order perturbation: v gains p (pᵀr) / (θ − λ) from each other pair (λ, p). θ gains the
   * second-order term, and is divided by the new ‖v‖², so that θvvᵀ stays right.
   */
  private void correctVectors() {
    correction.copyFrom(images);
    arena.multiply(others.t(), correction, coefficients);
    double[] lambda = base.eigenvalues();
    double[] column = new double[others.columns()];
    double noise = base.noise();
    for (int j = 0; j < values.length; j++) {
      // A neighbour is treated as if it lay at zero, which keeps the divisors away from it.
      double own = Math.max(sign * values[j], 0) + noise;
      coefficients.readColumn(j, column);
      double rise = 0;
      double squaredLength = 1;
      for (int i = 0; i < column.length; i++) {
        double gain = column[i] / (sign * own - lambda[otherFrom + i]);
        rise += gain * column[i];
        squaredLength += gain * gain;
        column[i] = gain;
      }
      values[j] = (values[j] + rise) / squaredLength;
      coefficients.writeColumn(j, column);
    }
    arena.multiply(others, coefficients, correction);
    vectors.combine(1, spare, 1, correction);
  }

  /** F = V |Θ|^½ over the pairs that lie on the thin side. */
  private Matrix factor() {
    Matrix factor = active(spare);
    double[] roots = new double[factor.columns()];
    int first = sign > 0 ? values.length - roots.length : 0;
    Arrays.setAll(roots, j -> Math.sqrt(sign * values[first + j]));
    factor.scaleColumns(active(vectors), roots);
    return factor;
  }

  private Matrix active(Matrix columns) {
    int count = 0;
    while (count < values.length
        && sign * values[sign > 0 ? values.length - 1 - count : count] > 0) {
      count++;
    }
    return sign > 0
        ? columns.columns(values.length - count, values.length)
        : columns.columns(0, count);
  }

  private SymmetricMatrix extract(boolean primal, double floor) {
    return primal ? Points.normalised(a, floor) : SymmetricMatrix.ofLower(a);
  }
}
