package org.qsdp.ncm;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Iterative refinement of the thin factor F and the diagonal d, without a new decomposition. With B
 * = ±A, FFᵀ is the positive part of B when (FFᵀ − B)F = 0 and FFᵀ − B ⪰ 0. That residual is formed
 * in double precision, and the old decomposition, even a single-precision one, solves for the
 * correction. A sweep costs O(n²k) for k columns, so a few negative eigenvalues cost almost
 * nothing.
 */
final class Refinement implements AutoCloseable {
  private final Kernels arena;
  private final PlainIterate base;
  private final int n;
  private final int sign;
  private final Matrix a;
  private final Matrix factor;
  private final Matrix force;
  private final Matrix gram;
  private final double[] diagonal;
  private final double[] residual;

  Refinement(Kernels kernels, SymmetricMatrix g, PlainIterate base) {
    this.arena = kernels.nested();
    this.base = base;
    n = g.order();
    sign = base.linearisation().thin().sign();
    int k = base.linearisation().thin().width();
    a = arena.matrix(n, n);
    factor = arena.matrix(n, k);
    force = arena.matrix(n, k);
    gram = arena.matrix(k, k);
    g.copyLowerTo(a);
    factor.copyFrom(base.linearisation().factor());
    diagonal = base.diagonal().clone();
    residual = base.residual().clone();
    writeDiagonal();
  }

  /** Moves d by the step, lets F follow, and returns the size of the new residual. */
  double sweep(double[] step) {
    Vectors.addScaled(1, step, diagonal);
    writeDiagonal();
    arena.multiply(factor.t(), factor, gram);
    arena.multiply(factor, gram, force);
    arena.multiplySymmetric(-sign, a, factor, 1, force);
    factor.combine(1, factor, -1, base.linearisation().respondTo(force));
    base.measure(factor, diagonal, residual);
    return PlainIterate.size(residual);
  }

  double[] diagonal() {
    return diagonal;
  }

  double[] residual() {
    return residual;
  }

  /**
   * The point with FFᵀ on the thin side and −B, projected off the columns of F, on the other. They
   * are complementary whatever error is left, which shows as dual residual. This ends the
   * refinement.
   */
  Optional<Point> finish(NcmProblem problem, double floor) {
    Matrix basis = arena.matrix(n, factor.columns());
    basis.copyFrom(factor);
    arena.rankUpdate(1, factor.t(), 0, gram);
    if (!arena.cholesky(gram)) {
      return Optional.empty();
    }
    arena.solveTriangular(Side.RIGHT, gram.t(), basis);
    // (I - VV')A(I - VV') = A - UV' - VU' for U = AV - V(V'AV) / 2.
    arena.multiplySymmetric(1, a, basis, 0, force);
    arena.multiply(basis.t(), force, gram);
    arena.multiply(-0.5, basis, gram, 1, force);
    arena.rankTwoUpdate(sign, force, basis, -sign, a);
    SymmetricMatrix wide = extract(sign < 0, floor);
    arena.rankUpdate(1, factor, 0, a);
    SymmetricMatrix thin = extract(sign > 0, floor);
    return Optional.of(sign > 0 ? Points.of(problem, thin, wide) : Points.of(problem, wide, thin));
  }

  @Override
  public void close() {
    arena.close();
  }

  private SymmetricMatrix extract(boolean primal, double floor) {
    if (!primal) {
      return SymmetricMatrix.ofLower(a);
    }
    double[] own = new double[n];
    for (int i = 0; i < n; i++) {
      own[i] = a.get(i, i);
    }
    return Points.normalised(n, (j, column) -> a.readColumn(j, j, column), own, floor);
  }

  private void writeDiagonal() {
    for (int i = 0; i < n; i++) {
      a.set(i, i, diagonal[i]);
    }
  }
}
