package org.qsdp.ncm.structured;

import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.SymmetricMatrix;

/** The objective for any S, which forms E entry by entry. */
final class EntrywiseObjective implements FitObjective {
  private final FitData data;
  private final Kernels kernels;
  private final SymmetricMatrix weights;
  private final Matrix errors;
  private final Matrix change;
  private final Matrix loadings;
  private final Matrix direction;
  private final Matrix result;
  private final double[] column;
  private final double[] s;
  private final double[] g;

  EntrywiseObjective(FitData data, int maxWidth, Kernels kernels) {
    this.data = data;
    this.kernels = kernels;
    int n = data.order();
    weights = SymmetricMatrix.of(n, data::weight);
    errors = kernels.matrix(n, n);
    change = kernels.matrix(n, n);
    loadings = kernels.matrix(n, maxWidth);
    direction = kernels.matrix(n, maxWidth);
    result = kernels.matrix(n, maxWidth);
    column = new double[n];
    s = new double[n];
    g = new double[n];
  }

  @Override
  public double evaluate(ThinMatrix f, ThinMatrix gradient) {
    Matrix plain = f.writeTo(loadings);
    kernels.rankUpdate(1, plain, 0, errors);
    double sum = 0;
    for (int j = 0; j < column.length; j++) {
      errors.readColumn(j, j, column);
      weights.readLowerColumn(j, s);
      data.readTarget(j, g);
      for (int i = j; i < column.length; i++) {
        double miss = column[i] - g[i];
        column[i] = s[i] * miss;
        sum += column[i] * miss;
      }
      errors.writeColumn(j, j, column);
    }
    Matrix out = result.columns(0, f.width());
    kernels.multiplySymmetric(1, errors, plain, 0, out);
    gradient.readFrom(out);
    return sum / 2;
  }

  @Override
  public void multiplyHessian(ThinMatrix f, ThinMatrix u, ThinMatrix product) {
    Matrix plain = loadings.columns(0, f.width());
    Matrix along = u.writeTo(direction);
    kernels.rankTwoUpdate(1, plain, along, 0, change);
    for (int j = 0; j < column.length; j++) {
      change.readColumn(j, j, column);
      weights.readLowerColumn(j, s);
      for (int i = j; i < column.length; i++) {
        column[i] *= s[i];
      }
      change.writeColumn(j, j, column);
    }
    Matrix out = result.columns(0, f.width());
    kernels.multiplySymmetric(1, errors, along, 0, out);
    kernels.multiplySymmetric(1, change, plain, 1, out);
    product.readFrom(out);
  }
}
