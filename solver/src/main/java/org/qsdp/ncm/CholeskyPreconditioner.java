package org.qsdp.ncm;

import java.util.Arrays;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.ncm.ConjugateGradients.Operator;

/**
 * A preconditioner from the Cholesky factor of the whole Schur matrix. It is for constraints that
 * leave little or no interior, where no diagonal helps, and it stays good for several iterations.
 */
public final class CholeskyPreconditioner implements Operator {
  /** Added in turn to the unit diagonal, until rounding lets the matrix factorise. */
  private static final double[] SHIFTS = {1e-14, 1e-11, 1e-8};

  private final Kernels kernels;
  private final Matrix factor;
  private final Matrix vector;
  private double[] scale;

  /** Room for a matrix of this order. {@link #factorise} must succeed before it is applied. */
  public CholeskyPreconditioner(Kernels kernels, int size) {
    this.kernels = kernels;
    factor = kernels.matrix(size, size);
    vector = kernels.matrix(size, 1);
    scale = new double[size];
  }

  /**
   * Forms the matrix column by column, scaled to a diagonal near 1. Returns false if rounding has
   * left it too indefinite, or the time is up.
   *
   * @param inverseDiagonal about one over the diagonal, and 0 for an equation that is left out
   */
  public boolean factorise(Operator matrix, double[] inverseDiagonal, WorkCounter budget) {
    scale = Arrays.stream(inverseDiagonal).map(Math::sqrt).toArray();
    double[] unit = new double[scale.length];
    double[] column = new double[scale.length];
    for (double shift : SHIFTS) {
      for (int e = 0; e < scale.length; e++) {
        if (budget.outOfTime()) {
          return false;
        }
        unit[e] = scale[e];
        matrix.apply(unit, column);
        unit[e] = 0;
        factor.writeColumn(e, column);
      }
      factor.scaleRows(scale, factor);
      for (int e = 0; e < scale.length; e++) {
        factor.add(e, e, scale[e] == 0 ? 1 : shift);
      }
      if (kernels.cholesky(factor)) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void apply(double[] residual, double[] image) {
    vector.write(residual);
    vector.scaleRows(scale, vector);
    kernels.solveCholesky(factor, vector);
    vector.scaleRows(scale, vector);
    vector.read(image);
  }
}
