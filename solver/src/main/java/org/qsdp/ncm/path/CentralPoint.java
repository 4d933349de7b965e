package org.qsdp.ncm.path;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.ncm.EigenvalueSplit;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.WorkCounter;
import org.qsdp.problem.Point;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The decomposition A = P Diag(λ) Pᵀ at the latest iterate, and the centred X̂ and Ẑ that it gives.
 */
final class CentralPoint {
  private final ConstrainedEntries equations;
  private final Kernels kernels;
  private final WorkCounter budget;
  private final Matrix eigenvectors;
  private final Matrix root;
  private final Matrix product;
  private final double[] lambda;

  CentralPoint(ConstrainedEntries equations, Kernels kernels, WorkCounter budget) {
    this.equations = equations;
    this.kernels = kernels;
    this.budget = budget;
    int n = equations.n;
    eigenvectors = kernels.matrix(n, n);
    root = kernels.matrix(n, n);
    product = kernels.matrix(n, n);
    lambda = new double[n];
  }

  void decomposeAt(Iterate iterate) {
    budget.countEvaluation();
    equations.scatterOverInput(iterate.entries(equations), eigenvectors);
    kernels.eigen(eigenvectors, lambda);
  }

  /** Moves the iterate along the identity until X̂ has the right trace. P stays as it is. */
  Iterate shiftToTrace(Iterate iterate) {
    double shift = EigenvalueSplit.shiftToTrace(lambda, iterate.mu(), equations.trace());
    Arrays.setAll(lambda, i -> lambda[i] + shift);
    return iterate.shifted(equations, shift);
  }

  EigenvalueSplit split(double mu) {
    return new EigenvalueSplit(lambda, mu);
  }

  Matrix eigenvectors() {
    return eigenvectors;
  }

  /** The listed entries of P Diag(values) Pᵀ, for values ≥ 0. */
  double[] entries(double[] values) {
    double[] entries = new double[equations.size];
    if (equations.isDiagonal()) {
      root.scaleColumns(eigenvectors, values);
      root.addRowDots(eigenvectors, entries);
    } else {
      equations.gather(compose(values), entries);
    }
    return entries;
  }

  /**
   * The iterate in the problem's own terms, with X normalised to a unit diagonal.
   *
   * @param exact whether to write the fixed entries and bounds into X too
   */
  Point point(Iterate iterate, boolean exact) {
    int n = equations.n;
    EigenvalueSplit split = split(iterate.mu());
    double unit = equations.scaling.unit() / iterate.t();
    compose(split.z);
    SymmetricMatrix z =
        SymmetricMatrix.of(n, (i, j) -> unit * equations.scaling.at(i, j) * product.get(i, j));

    double floor = Math.max(equations.floor, equations.problem.minEigenvalue());
    SymmetricMatrix x = Points.normalised(compose(split.x), floor);

    double[] prices = new double[equations.size];
    equations.addBounds(iterate.price(), prices);
    SymmetricMatrix unscaled = equations.unscaledMultipliers(prices);
    return Points.of(
        equations.problem,
        exact ? Points.withConstraints(equations.problem, x) : x,
        z,
        (i, j) -> unit * unscaled.get(i, j));
  }

  private Matrix compose(double[] values) {
    root.scaleColumns(eigenvectors, Arrays.stream(values).map(Math::sqrt).toArray());
    kernels.rankUpdate(1, root, 0, product);
    return product;
  }
}
