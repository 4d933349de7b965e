package org.qsdp.ncm.path;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Precision;
import org.qsdp.ncm.EigenvalueSplit;

/**
 * How the centred X moves with A = P Diag(λ) Pᵀ: ΔX = P [K ∘ (Pᵀ ΔA P)] Pᵀ. With s = x + z, the HKM
 * kernel xᵢxⱼ / (xᵢxⱼ + μ) is Kᵢⱼ = (xᵢ + xⱼ) / (sᵢ + sⱼ). So for the factor F = P Diag(√x) of X,
 *
 * <pre>ΔX = U Fᵀ + F Uᵀ,   U = P [(Pᵀ ΔA F) ⊘ (sᵢ + sⱼ)],</pre>
 *
 * and the same with z in place of x gives ΔA − ΔX. Columns with a negligible x, or z, drop out of
 * F. Taking the side that has fewer left makes every product thin. On a face P has fewer columns
 * than rows, and only the side of X serves.
 */
final class Linearisation {
  private final Kernels kernels;
  private final int n;
  private final Matrix[] spaces = new Matrix[4];

  private Matrix basis;
  private Matrix factor;
  private Matrix reciprocals;
  private Matrix inner;
  private Matrix squaredFactor;
  private Matrix response;
  private Thin thin;

  /**
   * The columns of P that make the factor.
   *
   * @param primal whether it is a factor of X rather than of Z
   */
  record Thin(boolean primal, int from, int to) {
    /** The side with fewer eigenvalues whose share of x + z exceeds that side's cut. */
    static Thin of(EigenvalueSplit split, double primalCut, double dualCut, boolean onFace) {
      int n = split.x.length;
      int primals = 0;
      int duals = 0;
      for (int i = 0; i < n; i++) {
        primals += split.x[i] > primalCut * (split.x[i] + split.z[i]) ? 1 : 0;
        duals += split.z[i] > dualCut * (split.x[i] + split.z[i]) ? 1 : 0;
      }
      return onFace || primals <= duals
          ? new Thin(true, n - primals, n)
          : new Thin(false, 0, duals);
    }

    int width() {
      return to - from;
    }

    /** +1 for X, −1 for Z: the factor's product is the positive part of sign × A. */
    int sign() {
      return primal ? 1 : -1;
    }

    /** The square roots of this side's eigenvalues. */
    double[] roots(EigenvalueSplit split) {
      double[] roots = Arrays.copyOfRange(primal ? split.x : split.z, from, to);
      Arrays.setAll(roots, j -> Math.sqrt(roots[j]));
      return roots;
    }
  }

  Linearisation(Kernels kernels, int n, int maxWidth, Precision precision) {
    this.kernels = kernels;
    this.n = n;
    Arrays.setAll(spaces, k -> kernels.matrix(n, maxWidth, precision));
    basis = factor = reciprocals = inner = squaredFactor = response = spaces[0];
    thin = new Thin(true, 0, 0);
  }

  /** Linearises at these eigenvectors, which must stay as they are while this is in use. */
  void moveTo(Matrix eigenvectors, EigenvalueSplit split, Thin side) {
    basis = eigenvectors;
    thin = side;
    factor = spaces[0].columns(0, thin.width());
    reciprocals = spaces[1].block(0, 0, basis.columns(), thin.width());
    inner = spaces[2].block(0, 0, basis.columns(), thin.width());
    squaredFactor = spaces[2].columns(0, thin.width());
    response = spaces[3].columns(0, thin.width());
    factor.scaleColumns(basis.columns(thin.from, thin.to), thin.roots(split));
    double[] column = new double[basis.columns()];
    for (int j = thin.from; j < thin.to; j++) {
      double own = split.x[j] + split.z[j] + Float.MIN_NORMAL;
      for (int i = 0; i < column.length; i++) {
        column[i] = 1 / (split.x[i] + split.z[i] + own);
      }
      reciprocals.writeColumn(j - thin.from, column);
    }
  }

  Thin thin() {
    return thin;
  }

  /** F, which the caller must not change. */
  Matrix factor() {
    return factor;
  }

  /** diag(ΔX) for ΔA = Diag(v). */
  void applyToDiagonal(double[] v, double[] image) {
    response.scaleRows(v, factor);
    respond();
    finishDiagonal(factor, image);
    for (int i = 0; i < n && !thin.primal; i++) {
      image[i] += v[i];
    }
  }

  /** Overwrites the symmetric ΔA with ΔX. */
  void applyInPlace(Matrix change) {
    kernels.multiplySymmetric(1, change, factor, 0, response);
    respond();
    kernels.rankTwoUpdate(thin.sign(), response, factor, thin.primal ? 0 : 1, change);
  }

  /** How each Xᵢᵢ moves with Aᵢᵢ alone: the diagonal of (P ∘ P) K (P ∘ P)ᵀ. */
  double[] diagonalGains() {
    prepareGains();
    double[] gains = new double[n];
    finishDiagonal(squaredFactor, gains);
    for (int i = 0; i < n && !thin.primal; i++) {
      gains[i] += 1;
    }
    return gains;
  }

  /** The whole of that symmetric matrix, which is close to how each Xᵢⱼ moves with Aᵢⱼ alone. */
  void gains(Matrix into) {
    prepareGains();
    into.fill(thin.primal ? 0 : 1);
    kernels.rankTwoUpdate(thin.sign(), response, squaredFactor, 1, into);
  }

  private void respond() {
    kernels.multiply(basis.t(), response, inner);
    inner.entrywiseProduct(inner, reciprocals);
    kernels.multiply(basis, inner, response);
  }

  /** Sets U = (P ∘ P) [1 ⊘ (sᵢ + sⱼ)], a few columns of P at a time, and leaves F ∘ F beside it. */
  private void prepareGains() {
    Matrix space = spaces[2];
    for (int from = 0; from < basis.columns(); from += space.columns()) {
      int width = Math.min(space.columns(), basis.columns() - from);
      Matrix part = basis.columns(from, from + width);
      Matrix squares = space.columns(0, width);
      squares.entrywiseProduct(part, part);
      Matrix weights = reciprocals.block(from, 0, width, thin.width());
      kernels.multiply(1, squares, weights, from == 0 ? 0 : 1, response);
    }
    squaredFactor.entrywiseProduct(factor, factor);
  }

  /** ± diag(U Bᵀ + B Uᵀ) for the current response U. */
  private void finishDiagonal(Matrix other, double[] image) {
    Arrays.fill(image, 0);
    response.addRowDots(other, image);
    for (int i = 0; i < n; i++) {
      image[i] *= 2 * thin.sign();
    }
  }
}
