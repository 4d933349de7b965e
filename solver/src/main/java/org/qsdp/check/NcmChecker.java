package org.qsdp.check;

import java.util.OptionalDouble;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.Certificate;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Judges a point of an NCM problem on the correlation scale. It takes one pass over the entries and
 * two Cholesky factorisations.
 */
public final class NcmChecker {
  /** How far constraints that admit only singular matrices may be missed. */
  private static final double SINGULAR_SLACK = 1e-8;

  private static final double EPSILON = Math.ulp(1.0);

  private final NcmProblem problem;
  private final Kernels kernels;
  private final double tolerance;
  private final double safeEigenvalue;

  /**
   * What the checker found.
   *
   * @param usable X has a unit diagonal, meets its fixed entries and bounds exactly, and is safely
   *     definite above its floor
   * @param nearlyUsable the same to within 1e-8
   * @param dualSemidefinite Z is semidefinite to within the tolerance
   */
  public record Verdict(
      Certificate certificate,
      double distance,
      double maxChange,
      double minEigenvalue,
      boolean usable,
      boolean nearlyUsable,
      boolean dualSemidefinite) {

    /** The certificate's worst error, which says nothing unless Z is semidefinite. */
    public double error() {
      return dualSemidefinite ? certificate.worstError() : Double.POSITIVE_INFINITY;
    }

    public boolean isWithin(double tolerance) {
      return error() <= tolerance;
    }
  }

  /** X counts as definite if its eigenvalues exceed the safe one, which rounding cannot undo. */
  public NcmChecker(NcmProblem problem, Kernels kernels, double tolerance, double safeEigenvalue) {
    this.problem = problem;
    this.kernels = kernels;
    this.tolerance = tolerance;
    this.safeEigenvalue = safeEigenvalue;
  }

  /** The smallest eigenvalue of X if that is safely above the floor; a refusal costs little. */
  public OptionalDouble minEigenvalueIfDefinite(SymmetricMatrix x) {
    double floor = Math.max(problem.minEigenvalue() - 4 * EPSILON, safeEigenvalue);
    try (Kernels arena = kernels.nested()) {
      Matrix factor = arena.matrix(x.order(), x.order());
      return factorise(arena, x, -floor, factor)
          ? OptionalDouble.of(floor + SmallestEigenvalue.ofProduct(arena, factor))
          : OptionalDouble.empty();
    }
  }

  public Verdict check(Point point) {
    return check(point, minEigenvalueIfDefinite(dense(point.x())));
  }

  /** The same, given what {@link #minEigenvalueIfDefinite} said of this point's X. */
  public Verdict check(Point point, OptionalDouble definite) {
    SymmetricMatrix x = dense(point.x());
    SymmetricMatrix z = dense(point.z());
    NcmResiduals sums = new NcmResiduals(problem, x, dense(point.y()), z);
    double minEigenvalue = definite.orElseGet(() -> minEigenvalue(x));
    double rounding = z.order() * EPSILON * sums.maxOfZ();
    return new Verdict(
        sums.certificate(),
        sums.distance(),
        sums.maxChange(),
        minEigenvalue,
        sums.hasUnitDiagonal() && sums.maxViolation() == 0 && definite.isPresent(),
        sums.hasUnitDiagonal()
            && sums.maxViolation() <= SINGULAR_SLACK
            && minEigenvalue >= problem.minEigenvalue() - Math.min(SINGULAR_SLACK, tolerance),
        sums.maxOfZ() == 0 || isDefinite(z, tolerance * sums.meanWeight() + rounding));
  }

  /**
   * Whether Y proves that no X meets the constraints. With −Y ⪰ 0, every X ⪰ τI has Y•(X − τI) ≤ 0,
   * whereas the constraints demand that it be at least the positive β summed here.
   */
  public boolean provesInfeasible(Point proof) {
    SymmetricMatrix y = dense(proof.y());
    int n = y.order();
    double beta = 0;
    double size = 0;
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        double price = y.get(i, j);
        if (price != 0) {
          beta += (i == j ? 1 : 2) * price * demanded(i, j, price);
          size += (i == j ? 1 : 2) * Math.abs(price);
        }
      }
    }
    // −Y + εI ⪰ 0 is enough where β > ε tr(X − τI), so half of β is spent on that shift.
    return beta > n * EPSILON * size
        && isDefinite(SymmetricMatrix.of(n, (i, j) -> -y.get(i, j)), beta / (2 * n));
  }

  /** The smallest eigenvalue of any finite matrix, with the identity in its unknown entries. */
  public double minEigenvalue(SymmetricMatrix matrix) {
    int n = matrix.order();
    try (Kernels arena = kernels.nested()) {
      Matrix copy = arena.matrix(n, n);
      double[] column = new double[n];
      for (int j = 0; j < n; j++) {
        matrix.readLowerColumn(j, column);
        for (int i = j; i < n; i++) {
          column[i] = !Double.isNaN(column[i]) ? column[i] : i == j ? 1 : 0;
        }
        copy.writeColumn(j, j, column);
      }
      arena.eigenvalues(copy, column);
      return column[0];
    }
  }

  /** The value that the constraint priced by this multiplier gives an entry of X − τI. */
  private double demanded(int i, int j, double price) {
    if (i == j) {
      return 1 - problem.minEigenvalue();
    }
    if (problem.isFixed(i, j)) {
      return problem.matrix().get(i, j);
    }
    return price > 0 ? problem.lower(i, j) : problem.upper(i, j);
  }

  private boolean isDefinite(SymmetricMatrix matrix, double shift) {
    try (Kernels arena = kernels.nested()) {
      return factorise(arena, matrix, shift, arena.matrix(matrix.order(), matrix.order()));
    }
  }

  private static boolean factorise(Kernels arena, SymmetricMatrix a, double shift, Matrix factor) {
    a.copyLowerTo(factor);
    factor.addToDiagonal(shift);
    return arena.cholesky(factor);
  }

  private static SymmetricMatrix dense(BlockMatrix matrix) {
    return (SymmetricMatrix) matrix.blocks().get(0);
  }
}
