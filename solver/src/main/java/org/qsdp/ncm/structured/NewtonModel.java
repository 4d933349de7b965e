package org.qsdp.ncm.structured;

import java.util.Arrays;

/**
 * The quadratic model of the objective at a V whose rows have length 1, on the tangent space. The
 * first k columns of V are the loadings F. A further column only makes up the lengths.
 *
 * <p>With yᵢ = fᵢ·(EF)ᵢ, the gradient is EF − Diag(y) V. The preconditioner has one block a row,
 * sᵢ(Fᵀ Diag(s) F + 0.01 I) + |yᵢ| I, which is diagonal because F lies on its principal axes.
 */
final class NewtonModel {
  /** Keeps a block definite along a weak axis and along the last column. */
  private static final double RIDGE = 0.01;

  private final FitObjective objective;
  private final double[] rowWeights;
  private final ThinMatrix v;
  private final int k;
  private final double value;
  private final double[] multipliers;
  private final ThinMatrix gradient;
  private final ThinMatrix inverseBlocks;

  /**
   * Row i is Bᵢ⁻¹vᵢ / (vᵢ·Bᵢ⁻¹vᵢ), along which a preconditioned row returns to the tangent space.
   */
  private final ThinMatrix normals;

  /**
   * Evaluates the objective at V.
   *
   * @param spread the diagonal of Fᵀ Diag(s) F, which has k entries
   */
  NewtonModel(FitObjective objective, double[] rowWeights, ThinMatrix v, double[] spread) {
    this.objective = objective;
    this.rowWeights = rowWeights;
    this.v = v;
    k = spread.length;
    gradient = ThinMatrix.zeros(v.height(), v.width());
    value = objective.evaluate(v.first(k), gradient.first(k));
    multipliers = gradient.rowDots(v);
    gradient.subtractRows(multipliers, v);

    inverseBlocks = ThinMatrix.zeros(v.height(), v.width());
    for (int c = 0; c < v.width(); c++) {
      double curvature = (c < k ? spread[c] : 0) + RIDGE;
      double[] column = inverseBlocks.column(c);
      for (int i = 0; i < column.length; i++) {
        column[i] = 1 / (rowWeights[i] * curvature + Math.abs(multipliers[i]));
      }
    }
    normals = ThinMatrix.zeros(v.height(), v.width());
    normals.entrywiseProduct(inverseBlocks, v);
    double[] factors = normals.rowDots(v);
    Arrays.setAll(factors, i -> 1 / factors[i]);
    normals.scaleRows(factors);
  }

  ThinMatrix point() {
    return v;
  }

  double value() {
    return value;
  }

  /** Not to be changed. */
  ThinMatrix gradient() {
    return gradient;
  }

  /** The size of a gradient or a residual: the largest ‖rᵢ‖ / (n sᵢ). */
  double error(ThinMatrix residual) {
    double[] squares = residual.rowDots(residual);
    double largest = 0;
    for (int i = 0; i < squares.length; i++) {
      largest = Math.max(largest, squares[i] / (rowWeights[i] * rowWeights[i]));
    }
    return Math.sqrt(largest) / squares.length;
  }

  /** Needs the objective to have been evaluated last at this point. */
  void multiplyHessian(ThinMatrix u, ThinMatrix product) {
    objective.multiplyHessian(v.first(k), u.first(k), product.first(k));
    for (int c = k; c < v.width(); c++) {
      Arrays.fill(product.column(c), 0);
    }
    product.subtractRows(multipliers, u);
    product.subtractRows(product.rowDots(v), v);
  }

  void precondition(ThinMatrix residual, ThinMatrix result) {
    result.entrywiseProduct(inverseBlocks, residual);
    result.subtractRows(result.rowDots(v), normals);
  }
}
