package org.qsdp.ncm.path;

import java.util.Arrays;
import java.util.List;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Vectors;
import org.qsdp.ncm.Face;

/** An orthonormal basis V of the range that a face leaves to X̂, so that X̂ = V W Vᵀ. */
final class FaceBasis {
  private final Kernels kernels;
  private final Matrix v;
  private final Matrix half;
  private final Matrix reduced;

  FaceBasis(Face face, WeightScaling scaling, int n, Kernels kernels) {
    this.kernels = kernels;
    List<double[]> nullVectors = face.nullVectors();
    int rank = n - nullVectors.size();
    Matrix square = kernels.matrix(n, n);
    try (Kernels arena = kernels.nested()) {
      Matrix nulls = arena.matrix(n, nullVectors.size());
      for (int k = 0; k < nullVectors.size(); k++) {
        double[] original = nullVectors.get(k);
        double[] scaled = new double[n];
        Arrays.setAll(scaled, i -> original[i] / scaling.root(i));
        nulls.writeColumn(k, Vectors.times(1 / Vectors.norm(scaled), scaled));
      }
      arena.rankUpdate(1, nulls, 0, square);
      arena.eigen(square, new double[n]);
    }
    v = square.columns(0, rank);
    half = kernels.matrix(n, rank);
    reduced = kernels.matrix(rank, rank);
  }

  /** Lists the eigenvalues of VᵀAV, and writes V times its eigenvectors. */
  void decompose(Matrix a, Matrix eigenvectors, double[] values) {
    kernels.multiplySymmetric(1, a, v, 0, half);
    kernels.multiply(v.t(), half, reduced);
    kernels.eigen(reduced, values);
    kernels.multiply(v, reduced, eigenvectors);
  }
}
