package org.qsdp.ncm.path;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.EigenvalueSplit;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.WorkCounter;
import org.qsdp.problem.Point;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The decomposition A = P Diag(λ) Pᵀ at the latest iterate, and the centred X̂ and Ẑ that it gives.
 * On a face it is that of VᵀAV, so P has fewer columns and Ẑ = X̂ − A is definite on the face only.
 */
final class CentralPoint {
  private final ConstrainedEntries equations;
  private final Kernels kernels;
  private final WorkCounter budget;
  private final Matrix eigenvectors;
  private final Matrix root;
  private final Matrix product;
  private final double[] lambda;
  private final @Nullable FaceBasis face;

  CentralPoint(ConstrainedEntries equations, Kernels kernels, WorkCounter budget) {
    this.equations = equations;
    this.kernels = kernels;
    this.budget = budget;
    int n = equations.n;
    eigenvectors = kernels.matrix(n, equations.rank);
    root = kernels.matrix(n, equations.rank);
    product = kernels.matrix(n, n);
    lambda = new double[equations.rank];
    face =
        equations.isOnFace() ? new FaceBasis(equations.face, equations.scaling, n, kernels) : null;
  }

  void decomposeAt(Iterate iterate) {
    budget.countEvaluation();
    if (face == null) {
      equations.scatterOverInput(iterate.entries(equations), eigenvectors);
      kernels.eigen(eigenvectors, lambda);
    } else {
      equations.scatterOverInput(iterate.entries(equations), product);
      face.decompose(product, eigenvectors, lambda);
    }
  }

  /** ‖Ẑ‖², which on a face includes the part of A that lies off it. */
  double squaredSlack(Iterate iterate, EigenvalueSplit split) {
    double sum = Vectors.dot(split.z, split.z);
    if (face == null) {
      return sum;
    }
    equations.scatterOverInput(iterate.entries(equations), product);
    product.mirrorLower();
    return sum + product.dot(product) - Vectors.dot(lambda, lambda);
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
   * @param exact whether to write the fixed entries, bounds and heavy entries into X too
   */
  Point point(Iterate iterate, boolean exact) {
    int n = equations.n;
    EigenvalueSplit split = split(iterate.mu());
    double unit = equations.scaling.unit() / iterate.t();
    composeSlack(iterate, split);
    SymmetricMatrix z =
        SymmetricMatrix.of(n, (i, j) -> unit * equations.scaling.at(i, j) * product.get(i, j));

    double floor = Math.max(equations.floor, equations.problem.minEigenvalue());
    SymmetricMatrix x = Points.normalised(compose(split.x), floor);

    double[] prices = new double[equations.size];
    equations.addBounds(iterate.price(), prices);
    SymmetricMatrix unscaled = equations.unscaledMultipliers(prices);
    if (exact) {
      x = equations.withHeavyEntries(x, iterate.y(), iterate.t());
      x = Points.withConstraints(equations.problem, x);
    }
    return Points.of(equations.problem, x, z, (i, j) -> unit * unscaled.get(i, j));
  }

  private void composeSlack(Iterate iterate, EigenvalueSplit split) {
    if (face == null) {
      compose(split.z);
    } else {
      equations.scatterOverInput(iterate.entries(equations), product);
      kernels.rankUpdate(1, factor(split.x), -1, product);
    }
  }

  private Matrix factor(double[] values) {
    root.scaleColumns(eigenvectors, Arrays.stream(values).map(Math::sqrt).toArray());
    return root;
  }

  private Matrix compose(double[] values) {
    kernels.rankUpdate(1, factor(values), 0, product);
    return product;
  }
}
