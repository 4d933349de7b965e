package org.qsdp.job.repair;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.SymmetricMatrix;

/** The largest eigenvalue of a result, by the Lanczos method, at the cost of a few products. */
final class LargestEigenvalue {
  /** A market factor is found in under ten steps. Without one, so many still give four digits. */
  private static final int MOST_STEPS = 60;

  /** A step that raises the estimate by less than this share ends the search. */
  private static final double CONVERGED = 1e-10;

  private LargestEigenvalue() {}

  /** That of a semidefinite matrix after scaling to a unit diagonal. */
  static double ofCorrelations(SymmetricMatrix x) {
    int n = x.order();
    double[] scale = new double[n];
    Arrays.setAll(scale, i -> x.get(i, i) > 0 ? 1 / Math.sqrt(x.get(i, i)) : 0);
    int steps = Math.min(n, MOST_STEPS);
    double[] diagonal = new double[steps];
    double[] beside = new double[steps];
    double[] previous = new double[n];
    double[] v = new SplittableRandom(n).doubles(n, 0.5, 1.5).toArray();
    Vectors.scale(1 / Vectors.norm(v), v, v);
    double largest = 0;
    for (int k = 0; k < steps; k++) {
      double[] w = multiply(x, scale, v);
      diagonal[k] = Vectors.dot(w, v);
      Vectors.addScaled(-diagonal[k], v, w);
      Vectors.addScaled(-beside[k], previous, w);
      double before = largest;
      largest = ofTridiagonal(diagonal, beside, k + 1, n);
      double length = Vectors.norm(w);
      if (k + 1 == steps || Math.min(largest - before, length) <= CONVERGED * largest) {
        break;
      }
      beside[k + 1] = length;
      previous = v;
      v = Vectors.times(1 / length, w);
    }
    return largest;
  }

  /** DXDv, with D = Diag(scale). */
  private static double[] multiply(SymmetricMatrix x, double[] scale, double[] v) {
    int n = v.length;
    double[] u = new double[n];
    Arrays.setAll(u, i -> scale[i] * v[i]);
    double[] product = new double[n];
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      x.readLowerColumn(j, column);
      double sum = column[j] * u[j];
      for (int i = j + 1; i < n; i++) {
        sum += column[i] * u[i];
        product[i] += column[i] * u[j];
      }
      product[j] = scale[j] * (product[j] + sum);
    }
    return product;
  }

  /** By bisection: μI − T has positive pivots exactly if μ lies above every eigenvalue. */
  private static double ofTridiagonal(double[] diagonal, double[] beside, int order, double bound) {
    double low = 0;
    double high = 2 * bound;
    for (double mu = bound; mu > low && mu < high; mu = (low + high) / 2) {
      double pivot = 1;
      for (int k = 0; k < order && pivot > 0; k++) {
        pivot = mu - diagonal[k] - beside[k] * beside[k] / pivot;
      }
      if (pivot > 0) {
        high = mu;
      } else {
        low = mu;
      }
    }
    return low;
  }
}
