package org.qsdp.check;

import java.util.List;
import java.util.stream.IntStream;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Side;
import org.qsdp.problem.NcmProblem;

/**
 * Vectors v for which the constraints alone give vᵀ(X − τI)v ≤ 0, and so (X − τI)v = 0. With P the
 * projection off them, Z•(X − τI) = PZP•(X − τI), so only PZP has to be semidefinite.
 */
final class VerifiedFace {
  /** The whole cone. */
  static final VerifiedFace NONE = new VerifiedFace(List.of(), 0, 0);

  /** A vector whose quadratic form is further from 0 than this is no null vector. */
  private static final double LARGEST_FORM = 1e-8;

  /** The rounding in a form of k numbers, or in the data behind it, is below k times this. */
  private static final double ROUNDING = 16 * Math.ulp(1.0);

  private final List<double[]> vectors;
  private final double deficit;
  private final double surplus;

  private VerifiedFace(List<double[]> vectors, double deficit, double surplus) {
    this.vectors = vectors;
    this.deficit = deficit;
    this.surplus = surplus;
  }

  /** The face of these independent unit vectors, or the whole cone if one of them fails. */
  static VerifiedFace of(NcmProblem problem, List<double[]> vectors) {
    double deficit = 0;
    double surplus = 0;
    boolean indefinite = false;
    for (double[] v : vectors) {
      int[] support = IntStream.range(0, v.length).filter(i -> v[i] != 0).toArray();
      double form = form(problem, v, support);
      if (!(Math.abs(form) <= LARGEST_FORM)) {
        return NONE;
      }
      deficit = Math.max(deficit, Math.abs(form));
      surplus += form > ROUNDING * support.length ? form : 0;
      indefinite |= form < -ROUNDING * support.length;
    }
    // Data that rounding left indefinite admit no X at all, so no bound can be too high.
    return new VerifiedFace(vectors, deficit, indefinite ? 0 : surplus);
  }

  boolean isWholeCone() {
    return vectors.isEmpty();
  }

  /** How far the data themselves are from singular. X may be that far below its floor. */
  double deficit() {
    return deficit;
  }

  /**
   * Overwrites the lower triangle of Z with that of PZP. Returns the most that Z•(X − τI) can be
   * below PZP•(X − τI), which is 0 unless the forms are positive beyond rounding.
   */
  double project(Kernels arena, Matrix z) {
    if (isWholeCone()) {
      return 0;
    }
    int n = z.rows();
    int k = vectors.size();
    Matrix q = arena.matrix(n, k);
    IntStream.range(0, k).forEach(j -> q.writeColumn(j, vectors.get(j)));
    Matrix small = arena.matrix(k, k);
    arena.rankUpdate(1, q.t(), 0, small);
    if (!arena.cholesky(small)) {
      return 0;
    }
    arena.solveTriangular(Side.RIGHT, small.t(), q);
    // For the orthonormal Q = N L⁻ᵀ, tr Qᵀ(X − τI)Q ≤ surplus × ‖L⁻¹‖².
    arena.invertCholesky(small);
    double leak =
        Math.sqrt(surplus * IntStream.range(0, k).mapToDouble(j -> small.get(j, j)).sum());

    // PZP = Z − WQᵀ − QWᵀ for W = ZQ − ½ Q (QᵀZQ).
    Matrix w = arena.matrix(n, k);
    arena.multiplySymmetric(1, z, q, 0, w);
    arena.multiply(q.t(), w, small);
    arena.multiply(-0.5, q, small, 1, w);
    arena.rankTwoUpdate(-1, w, q, 1, z);
    return 2 * leak * Math.sqrt(n * w.dot(w));
  }

  /** vᵀ(X − τI)v, or NaN if the constraints leave an entry of it free. */
  private static double form(NcmProblem problem, double[] v, int[] support) {
    double form = 0;
    for (int j : support) {
      double image = -problem.minEigenvalue() * v[j];
      for (int i : support) {
        image += problem.pinned(i, j) * v[i];
      }
      form += v[j] * image;
    }
    return form;
  }
}
