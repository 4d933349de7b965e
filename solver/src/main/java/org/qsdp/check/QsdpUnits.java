package org.qsdp.check;

import java.util.List;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.SparseMatrix;

/**
 * What the errors of a general problem are divided by. Each unit scales with the data, so no ratio
 * changes when C, b or a constraint is rescaled. L stands for C − Σ aⱼHⱼ.
 */
final class QsdpUnits {
  /**
   * Where a sum is far smaller than its terms, its unit is this fraction of them. At the default
   * tolerance, that asks for eleven of their sixteen digits.
   */
  private static final double CANCELLATION = 1e-3;

  /**
   * A constraint is met relative to its own right side. One that is zero or small counts as this
   * fraction of ‖Aᵢ‖ times the size of X, which errs on the strict side.
   */
  private static final double SMALL_RIGHT_SIDE = 1e-2;

  private final QsdpProblem problem;
  private final double[] rowNorms;
  private final double[] termNorms;

  /** ‖L‖ / max ‖Hⱼ‖²: the size of X at which the two parts of the objective balance, or 0. */
  private final double balance;

  private final double primal;
  private final double dual;

  /** A small entry of L times a small size of X. An objective below it counts as zero. */
  private final double leastObjective;

  /** The linear term is L or −L, and is not kept. */
  QsdpUnits(QsdpProblem problem, QsdpMatrix linearTerm) {
    this.problem = problem;
    rowNorms = norms(problem.constraints());
    termNorms = norms(problem.quadraticTerms());
    double[] demands = problem.rightSides();
    for (int i = 0; i < demands.length; i++) {
      demands[i] = rowNorms[i] > 0 ? demands[i] / rowNorms[i] : 0;
    }
    double curvature = 0;
    for (double norm : termNorms) {
      curvature = Math.max(curvature, norm * norm);
    }
    double slope = linearTerm.norm();
    double smallSlope = linearTerm.harmonicMean();
    balance = curvature > 0 ? slope / curvature : 0;
    primal = orElse(norm(demands), orElse(balance, 1));
    dual = orElse(slope, orElse(curvature * primal, 1));
    double smallX =
        orElse(harmonicMean(demands), orElse(curvature > 0 ? smallSlope / curvature : 0, 1));
    double smallCurvature = Math.pow(harmonicMean(termNorms), 2);
    leastObjective = smallX * orElse(smallSlope, orElse(smallCurvature * smallX, 1));
  }

  /** The norm of the relative errors in the constraints, where the image lists the Aᵢ•X. */
  double primalResidual(double[] image, QsdpMatrix x) {
    double size = Math.max(SMALL_RIGHT_SIDE * primal, CANCELLATION * Math.min(x.norm(), balance));
    double[] b = problem.rightSides();
    double[] errors = new double[b.length];
    for (int i = 0; i < b.length; i++) {
      errors[i] =
          image[i] == b[i] ? 0 : (image[i] - b[i]) / Math.max(Math.abs(b[i]), rowNorms[i] * size);
    }
    return norm(errors);
  }

  /** The unit of the dual equation, where h lists the Hⱼ•X. */
  double dual(double[] h) {
    double[] terms = new double[h.length];
    for (int j = 0; j < h.length; j++) {
      terms[j] = h[j] * termNorms[j];
    }
    return Math.max(dual, CANCELLATION * norm(terms));
  }

  /** The unit of the gap between the objectives p and d, where h lists the Hⱼ•X. */
  double objective(double p, double d, QsdpMatrix x, double[] h) {
    double[] a = problem.targets();
    double terms = x.absoluteDot(problem.cost());
    double quadratic = 0;
    for (int j = 0; j < h.length; j++) {
      quadratic += h[j] * h[j];
      terms += h[j] * h[j] / 2 + Math.abs(a[j] * h[j]);
    }
    // p − d holds X•Q(X) as a term of its own.
    return Math.max(
        Math.abs(p) + Math.abs(d) + quadratic, Math.max(CANCELLATION * terms, leastObjective));
  }

  /** The Euclidean norm. */
  static double norm(double[] vector) {
    double squares = 0;
    for (double entry : vector) {
      squares += entry * entry;
    }
    return Math.sqrt(squares);
  }

  private static double[] norms(List<SparseMatrix> matrices) {
    double[] norms = new double[matrices.size()];
    for (int i = 0; i < norms.length; i++) {
      norms[i] = QsdpMatrix.norm(matrices.get(i));
    }
    return norms;
  }

  /**
   * Of the magnitudes that are not zero. It follows the smallest, so a few large ones hide none.
   */
  private static double harmonicMean(double[] values) {
    double count = 0;
    double reciprocals = 0;
    for (double value : values) {
      if (value != 0) {
        count++;
        reciprocals += 1 / Math.abs(value);
      }
    }
    return count == 0 ? 0 : count / reciprocals;
  }

  private static double orElse(double size, double other) {
    return size > 0 ? size : other;
  }
}
