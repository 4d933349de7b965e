package org.qsdp.check.structured;

import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Repair;
import org.qsdp.problem.SymmetricMatrix;

/**
 * How far a correlation matrix X is from G, over the known entries.
 *
 * @param offDiagonal Σ Sᵢⱼ (Xᵢⱼ − Gᵢⱼ)² over i ≠ j, where S is the squared weight
 * @param diagonal the same over i = j, which no choice of X changes
 * @param maxChange the largest |Xᵢⱼ − Gᵢⱼ|
 */
public record Deviation(double offDiagonal, double diagonal, double maxChange) {
  static Deviation of(NcmProblem problem, SymmetricMatrix x) {
    int n = problem.order();
    double[] given = new double[n];
    double[] found = new double[n];
    double offDiagonal = 0;
    double diagonal = 0;
    double maxChange = 0;
    for (int j = 0; j < n; j++) {
      problem.matrix().readLowerColumn(j, given);
      x.readLowerColumn(j, found);
      double below = 0;
      for (int i = j; i < n; i++) {
        double change = Double.isNaN(given[i]) ? 0 : Math.abs(found[i] - given[i]);
        double square = squaredWeight(problem, i, j) * change * change;
        if (i == j) {
          diagonal += square;
        } else {
          below += square;
        }
        maxChange = change > maxChange ? change : maxChange;
      }
      offDiagonal += 2 * below;
    }
    return new Deviation(offDiagonal, diagonal, maxChange);
  }

  /** Sᵢⱼ as the problem gives it, whether or not the entry is known. */
  static double squaredWeight(NcmProblem problem, int i, int j) {
    double h = problem.entryWeight(i, j);
    return problem.assetWeight(i) * problem.assetWeight(j) * h * h;
  }

  /** The weighted norm of X − G. */
  public double distance() {
    return distanceAt(1);
  }

  /** The distance of a matrix whose squares off the diagonal sum to this share of X's. */
  double distanceAt(double share) {
    return Math.sqrt(share * offDiagonal + diagonal);
  }

  /** The figures of a result, given the rest of them. */
  public Repair repair(double inputMinEigenvalue, double minEigenvalue, double distanceBound) {
    return new Repair(distance(), inputMinEigenvalue, minEigenvalue, maxChange, distanceBound);
  }
}
