package org.qsdp.ncm.newton;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Precision;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.ConjugateGradients;
import org.qsdp.ncm.ConjugateGradients.Operator;
import org.qsdp.ncm.EigenvalueSplit;
import org.qsdp.ncm.Linearisation;
import org.qsdp.ncm.Linearisation.Thin;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The latest decomposition of A = G with the diagonal d, at μ = 0, where X is the positive part of
 * A. The plain problem is solved when diag(X) is the target.
 */
final class PlainIterate implements AutoCloseable {
  private static final int MAX_CG_STEPS = 100;

  private final Kernels arena;
  private final SymmetricMatrix g;
  private final double target;
  private final int n;
  private final Matrix eigenvectors;
  private final Linearisation linearisation;
  private final double[] lambda;
  private final double[] residual;

  private double[] diagonal;
  private double merit;
  private double lowest;
  private Operator preconditioner = Operator.diagonal(new double[0]);

  PlainIterate(Kernels kernels, SymmetricMatrix g, double target, Precision precision) {
    this.arena = kernels.nested();
    this.g = g;
    this.target = target;
    n = g.order();
    eigenvectors = arena.matrix(n, n, precision);
    linearisation = new Linearisation(arena, n, n / 2 + 1, precision);
    lambda = new double[n];
    residual = new double[n];
    diagonal = new double[n];
  }

  /** Decomposes at d, and then shifts d by the constant that gives X the right trace. */
  void decomposeAt(double[] d) {
    g.copyLowerTo(eigenvectors);
    eigenvectors.setDiagonal(d);
    arena.eigen(eigenvectors, lambda);
    lowest = lambda[0];
    double shift = EigenvalueSplit.shiftToTrace(lambda, 0, n * target);
    diagonal = new double[n];
    for (int i = 0; i < n; i++) {
      lambda[i] += shift;
      diagonal[i] = d[i] + shift;
    }
    EigenvalueSplit split = new EigenvalueSplit(lambda, 0);
    merit = split.conjugate() - target * Vectors.sum(diagonal);
    linearisation.moveTo(eigenvectors, split, Thin.of(split, 0, 0));
    measure(linearisation.factor(), diagonal, residual);
    double[] gains = linearisation.diagonalGains();
    Arrays.setAll(gains, i -> 1 / Math.max(gains[i], 1e-6));
    preconditioner = Operator.diagonal(gains);
  }

  /** target − diag(X), where X is FFᵀ for a factor of X and A + FFᵀ for a factor of Z. */
  void measure(Matrix factor, double[] d, double[] into) {
    Arrays.fill(into, 0);
    factor.addRowDots(factor, into);
    boolean primal = linearisation.thin().primal();
    for (int i = 0; i < n; i++) {
      into[i] = target - into[i] - (primal ? 0 : d[i]);
    }
  }

  /** The Δd that removes this residual to first order. */
  double[] newtonStep(ConjugateGradients solver, double[] rhs, double forcing) {
    return solver.solve(linearisation::applyToDiagonal, preconditioner, rhs, forcing, MAX_CG_STEPS);
  }

  /** The root mean square of a residual. */
  static double size(double[] residual) {
    return Vectors.norm(residual) / Math.sqrt(residual.length);
  }

  double[] diagonal() {
    return diagonal;
  }

  double[] residual() {
    return residual;
  }

  double error() {
    return size(residual);
  }

  /** The convex dual function, whose gradient in d is minus the residual. */
  double merit() {
    return merit;
  }

  /** How far rounding in the decomposition can move an eigenvalue. */
  double noise() {
    return (isSingle() ? Math.ulp(1f) : Math.ulp(1.0)) * Math.max(lambda[n - 1], -lambda[0]);
  }

  boolean isSingle() {
    return eigenvectors.precision() == Precision.SINGLE;
  }

  /** The smallest eigenvalue before the shift, as the decomposition gave it. */
  double lowestEigenvalue() {
    return lowest;
  }

  /** vᵀGv / vᵀv for the lowest eigenvector, whose error is the square of the vector's. */
  double rayleighQuotient() {
    double[] v = new double[n];
    double[] column = new double[n];
    eigenvectors.readColumn(0, v);
    double sum = 0;
    for (int j = 0; j < n; j++) {
      g.readLowerColumn(j, column);
      column[j] /= 2;
      sum += 2 * v[j] * Vectors.dot(column, v);
      column[j] = 0;
    }
    return sum / Vectors.dot(v, v);
  }

  Thin thin() {
    return linearisation.thin();
  }

  Matrix eigenvectors() {
    return eigenvectors;
  }

  double[] eigenvalues() {
    return lambda;
  }

  @Override
  public void close() {
    arena.close();
  }
}
