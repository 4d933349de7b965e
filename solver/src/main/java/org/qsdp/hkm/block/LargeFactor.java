package org.qsdp.hkm.block;

import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;

/** The factor of a large block, on the kernels. Step lengths come from Lanczos's method. */
final class LargeFactor implements BlockFactor {
  private final BlockWorkspace scratch;
  private final Kernels kernels;
  private final Matrix factor;
  private final Matrix vector;
  private final Matrix image;
  private final Lanczos lanczos;

  LargeFactor(int order, BlockWorkspace scratch) {
    this.scratch = scratch;
    kernels = scratch.kernels;
    factor = kernels.matrix(order, order);
    vector = kernels.matrix(order, 1);
    image = kernels.matrix(order, 1);
    lanczos = new Lanczos(order);
  }

  @Override
  public boolean factorise(double[][] a) {
    BlockWorkspace.writeLower(a, factor);
    return kernels.cholesky(factor);
  }

  @Override
  public void invert(double[][] a, double[][] out) {
    Matrix inverse = scratch.square(0, a.length);
    inverse.copyFrom(factor);
    kernels.invertCholesky(inverse);
    BlockWorkspace.readLower(inverse, out);
    BlockWorkspace.mirror(out);
  }

  /** A + αD ⪰ 0 while 1 + αλ ≥ 0 for the smallest eigenvalue λ of L⁻¹DL⁻ᵀ. */
  @Override
  public double longestStep(double[][] a, double[][] d, double limit, double accuracy) {
    Matrix direction = scratch.square(0, a.length);
    BlockWorkspace.writeLower(d, direction);
    Lanczos.Operator scaled =
        (in, out) -> {
          vector.writeColumn(0, in);
          kernels.solveTriangular(Side.LEFT, factor.t(), vector);
          kernels.multiplySymmetric(1, direction, vector, 0, image);
          kernels.solveTriangular(Side.LEFT, factor, image);
          image.readColumn(0, out);
        };
    return -1 / lanczos.smallestEigenvalue(scaled, -1 / limit, accuracy);
  }
}
