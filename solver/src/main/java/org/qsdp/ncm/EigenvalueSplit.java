package org.qsdp.ncm;

/**
 * Eigenvalues λ split as x − z with x z = μ. For A = P Diag(λ) Pᵀ, the matrices X = P Diag(x) Pᵀ
 * and Z = P Diag(z) Pᵀ then satisfy X − Z = A and XZ = μI: they are perfectly centred.
 */
public final class EigenvalueSplit {
  /** Newton's method ends at an excess of rounding size, as a rule in a few steps. */
  private static final double ROUNDING = 1e-15;

  private static final int MAX_STEPS = 60;

  public final double[] x;
  public final double[] z;
  public final double mu;

  /** Splits these eigenvalues at μ ≥ 0. At 0 the parts are the positive and the negative one. */
  public EigenvalueSplit(double[] lambda, double mu) {
    this.mu = mu;
    x = new double[lambda.length];
    z = new double[lambda.length];
    for (int i = 0; i < lambda.length; i++) {
      // Dividing avoids the cancellation in (sqrt(lambda^2 + 4 mu) - |lambda|) / 2.
      double large = (Math.abs(lambda[i]) + Math.sqrt(lambda[i] * lambda[i] + 4 * mu)) / 2;
      double small = mu == 0 ? 0 : mu / large;
      x[i] = lambda[i] >= 0 ? large : small;
      z[i] = lambda[i] >= 0 ? small : large;
    }
  }

  /**
   * The c for which λ + c splits into an X of the given trace. It minimises the dual function along
   * the identity, and costs no decomposition. Newton's method descends to it from above.
   */
  public static double shiftToTrace(double[] ascending, double mu, double trace) {
    double shift = trace - ascending[ascending.length - 1];
    for (int step = 0; step < MAX_STEPS; step++) {
      double excess = -trace;
      double slope = 0;
      for (double lambda : ascending) {
        double shifted = lambda + shift;
        double root = mu == 0 ? Math.abs(shifted) : Math.sqrt(shifted * shifted + 4 * mu);
        double x = shifted >= 0 ? (shifted + root) / 2 : 2 * mu / (root - shifted);
        excess += x;
        slope += x > 0 ? x / root : 0;
      }
      if (!(excess > ROUNDING * trace)) {
        break;
      }
      shift -= excess / slope;
    }
    return shift;
  }

  /** The largest value of A•X − ½‖X‖² + μ log det X, which this X attains. */
  public double conjugate() {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * (x[i] / 2 - z[i]) + (mu == 0 ? 0 : mu * Math.log(x[i]));
    }
    return sum;
  }
}
