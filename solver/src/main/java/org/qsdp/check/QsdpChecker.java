package org.qsdp.check;

import java.util.List;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Certificate;
import org.qsdp.problem.Point;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.SparseMatrix;

/** Judges a point or a ray of a general problem, from the problem's own data. */
public final class QsdpChecker {
  /** The largest relative error of a ray that proves infeasibility. */
  private static final double RAY_TOLERANCE = 1e-8;

  /** A sum below this fraction of its terms may have any sign. */
  private static final double CANCELLATION = 1e-13;

  /** A norm this small may have lost its squares to underflow. */
  private static final double UNDERFLOW = 1e-150;

  /**
   * At a feasible point X•Z = p − d. Small residuals times large multipliers can cancel it there,
   * so X•Z is tested too. It may be this many times the tolerance, as it only has to expose a gap
   * that is small by chance.
   */
  private static final double COMPLEMENTARITY_SLACK = 10;

  private final QsdpProblem problem;
  private final Kernels kernels;

  /** The kernels serve only the Cholesky factorisations that show a matrix semidefinite. */
  public QsdpChecker(QsdpProblem problem, Kernels kernels) {
    this.problem = problem;
    this.kernels = kernels;
  }

  /**
   * The objectives of (P) and (D), their gap, and the errors in their equations, in {@link
   * QsdpUnits}.
   */
  public Certificate certify(Point point) {
    QsdpMatrix x = matrix().plus(point.x());
    double[] y = point.y().toFlatArray();
    double[] b = problem.rightSides();
    double[] a = problem.targets();
    double[] h = innerProducts(problem.quadraticTerms(), x);
    double primal = dot(h, h) / 2 - dot(a, h) + x.dot(problem.cost());
    double dual = dot(b, y) - dot(h, h) / 2;

    // Σ yᵢAᵢ + Z − (C − Σ aⱼHⱼ) − Q(X), built in two stages, as the bracket sets the units.
    QsdpMatrix error = matrix().plus(-1, problem.cost()).plus(1, a, problem.quadraticTerms());
    QsdpUnits units = new QsdpUnits(problem, error);
    error.plus(-1, h, problem.quadraticTerms()).plus(1, y, problem.constraints()).plus(point.z());
    double complementarity = x.dot(matrix().plus(point.z()));
    double gap = Math.max(Math.abs(primal - dual), complementarity / COMPLEMENTARITY_SLACK);
    return new Certificate(
        primal,
        dual,
        gap / units.objective(primal, dual, x, h),
        units.primalResidual(innerProducts(problem.constraints(), x), x),
        error.norm() / units.dual(h));
  }

  /** Whether X and Z are semidefinite, to rounding. */
  public boolean isInCone(Point point) {
    return matrix().plus(point.x()).isSemidefinite(kernels)
        && matrix().plus(point.z()).isSemidefinite(kernels);
  }

  /**
   * Whether Z ⪰ 0, bᵀy > 0 and E = Σ yᵢAᵢ + Z is negligible. A feasible X would have bᵀy ≤ E•X, and
   * so be 10⁸ times as large as any one constraint demands.
   */
  public boolean provesPrimalInfeasible(Point ray) {
    double[] y = ray.y().toFlatArray();
    double[] b = problem.rightSides();
    double demanded = 0;
    double terms = 0;
    for (int i = 0; i < b.length; i++) {
      SparseMatrix a = problem.constraints().get(i);
      demanded = Math.max(demanded, a.size() == 0 ? 0 : Math.abs(b[i]) / QsdpMatrix.norm(a));
      terms += Math.abs(b[i] * y[i]);
    }
    double error = matrix().plus(ray.z()).plus(1, y, problem.constraints()).norm();
    return dot(b, y) > CANCELLATION * terms
        && (error + UNDERFLOW) * demanded <= RAY_TOLERANCE * dot(b, y)
        && matrix().plus(ray.z()).isSemidefinite(kernels);
  }

  /**
   * Whether X ⪰ 0, C•X < 0 and every Aᵢ•X and Hⱼ•X is negligible. A dual feasible point would need
   * terms yᵢAᵢ or (aⱼ − Hⱼ•X)Hⱼ that are 10⁸ times as large as C.
   */
  public boolean provesDualInfeasible(Point ray) {
    QsdpMatrix x = matrix().plus(ray.x());
    double descent = -x.dot(problem.cost()) / (QsdpMatrix.norm(problem.cost()) + UNDERFLOW);
    double error =
        Math.hypot(
            normalisedImage(problem.constraints(), x),
            normalisedImage(problem.quadraticTerms(), x));
    return descent > CANCELLATION * x.norm()
        && error + UNDERFLOW <= RAY_TOLERANCE * descent
        && x.isSemidefinite(kernels);
  }

  private QsdpMatrix matrix() {
    return new QsdpMatrix(problem.blockSizes());
  }

  /** The norm of the vector of Bᵢ•X / ‖Bᵢ‖. */
  private static double normalisedImage(List<SparseMatrix> matrices, QsdpMatrix x) {
    return QsdpUnits.norm(
        matrices.stream()
            .filter(matrix -> matrix.size() > 0)
            .mapToDouble(matrix -> x.dot(matrix) / QsdpMatrix.norm(matrix))
            .toArray());
  }

  private static double[] innerProducts(List<SparseMatrix> matrices, QsdpMatrix x) {
    double[] products = new double[matrices.size()];
    for (int i = 0; i < products.length; i++) {
      products[i] = x.dot(matrices.get(i));
    }
    return products;
  }

  private static double dot(double[] left, double[] right) {
    double sum = 0;
    for (int i = 0; i < left.length; i++) {
      sum += left[i] * right[i];
    }
    return sum;
  }
}
