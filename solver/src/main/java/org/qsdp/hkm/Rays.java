package org.qsdp.hkm;

import org.jspecify.annotations.Nullable;
import org.qsdp.hkm.block.Blocks;
import org.qsdp.hkm.newton.Iterate;
import org.qsdp.hkm.newton.StandardForm;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Effort;
import org.qsdp.problem.Point;
import org.qsdp.problem.Status;

/**
 * Looks for a proof of infeasibility in the iterates, which run off along a ray where there is no
 * solution. The error of a ray does not change when a row, b, C or the ray itself is rescaled.
 */
final class Rays {
  /** A ray this good ends the run. */
  private static final double CONVINCING = 1e-10;

  /** A ray this good is a proof, if the run finds no solution. */
  private static final double ACCEPTABLE = 0.9e-8;

  final StandardForm model;

  private final Blocks work;
  private boolean primalSatisfied;
  private boolean dualSatisfied;
  private double leastError = Double.POSITIVE_INFINITY;
  private Status status = Status.NUMERICAL_ERROR;
  private @Nullable Point ray;

  Rays(StandardForm model) {
    this.model = model;
    work = model.newMatrix();
  }

  /** Tries the iterate as a ray against each side that no iterate has satisfied. */
  void examine(Iterate point, double tolerance) {
    primalSatisfied |= point.measures().primalResidual() <= tolerance;
    dualSatisfied |= point.measures().dualResidual() <= tolerance;
    if (doubtsPrimal()) {
      offerPrimalProof(model.withoutTerms(point.v), point.z);
    }
    if (doubtsDual()) {
      offerDualProof(point.x);
    }
  }

  boolean doubtsPrimal() {
    return !primalSatisfied;
  }

  boolean doubtsDual() {
    return !dualSatisfied;
  }

  /** Z ⪰ 0 with Σ yᵢAᵢ + Z = 0 and bᵀy > 0 shows that no X is feasible. */
  void offerPrimalProof(double[] y, Blocks z) {
    double gain = Vectors.dot(model.rightSides, y);
    if (!(gain > 0)) {
      return;
    }
    work.set(1, z);
    model.addCombination(1, y, work);
    if (improves(work.norm() * model.leastPrimalNorm / gain)) {
      work.set(1 / gain, z);
      status = Status.PRIMAL_INFEASIBLE;
      ray = model.toPoint(model.newMatrix(), Vectors.times(1 / gain, y), work);
    }
  }

  /** X ⪰ 0 with B(X) = 0 and C•X < 0 shows that the dual has no feasible point. */
  void offerDualProof(Blocks x) {
    double gain = -x.dot(model.cost);
    if (!(gain > 0)) {
      return;
    }
    double[] image = model.apply(x);
    for (int i = 0; i < model.rows; i++) {
      image[i] = model.rowNorms[i] > 0 ? image[i] / model.rowNorms[i] : 0;
    }
    if (improves(Vectors.norm(image) * model.costNorm / gain)) {
      work.set(1 / gain, x);
      status = Status.DUAL_INFEASIBLE;
      ray = model.toPoint(work, new double[model.rows], model.newMatrix());
    }
  }

  double leastError() {
    return leastError;
  }

  boolean hasProof() {
    return ray != null;
  }

  boolean isConvincing() {
    return leastError <= CONVINCING;
  }

  /** The best ray, scaled to bᵀy = 1 or C•X = −1, where {@link #hasProof} holds. */
  Candidate proof(Effort effort) {
    return new Candidate(status, ray, effort, "");
  }

  /** Records the error, and says whether its ray is one to keep. */
  private boolean improves(double error) {
    if (!(error < leastError)) {
      return false;
    }
    leastError = error;
    return error <= ACCEPTABLE;
  }
}
