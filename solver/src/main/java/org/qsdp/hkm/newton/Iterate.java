package org.qsdp.hkm.newton;

import org.qsdp.hkm.block.Blocks;
import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Iteration;
import org.qsdp.problem.Point;

/** The current point (X, y, Z), and how far it is from a solution. */
public final class Iterate {
  public final StandardForm model;
  public final Blocks x;
  public final Blocks z;

  /** (w, y). {@link #measure} sets w = a − H(X). */
  public final double[] v;

  /** (0, b − A(X)). */
  public final double[] primalError;

  /** R = C − Z − Bᵀv, the error in the equation of (D). */
  final Blocks dualError;

  private Measures measures = new Measures(0, 0, 0, 0, 0);

  /** The objectives of (P) and (D), X•Z, and the two relative residuals. */
  public record Measures(
      double primalObjective,
      double dualObjective,
      double complementarity,
      double primalResidual,
      double dualResidual) {
    /** The unit of a relative gap. */
    public double objectiveSize() {
      return 1 + Math.abs(primalObjective) + Math.abs(dualObjective);
    }

    /** |p − d| in its unit. */
    public double relativeGap() {
      return Math.abs(primalObjective - dualObjective) / objectiveSize();
    }

    /** The larger of the two relative residuals. */
    public double worstResidual() {
      return Math.max(primalResidual, dualResidual);
    }
  }

  Iterate(StandardForm model) {
    this.model = model;
    x = model.newMatrix();
    z = model.newMatrix();
    v = new double[model.rows];
    primalError = new double[model.rows];
    dualError = model.newMatrix();
  }

  /** Brings w, the errors and the measures up to date with X, y and Z. */
  public void measure() {
    double[] image = model.apply(x);
    double primal = x.dot(model.cost);
    double dual = 0;
    for (int j = 0; j < model.terms; j++) {
      v[j] = model.rightSides[j] - image[j];
      primal += (image[j] / 2 - model.rightSides[j]) * image[j];
      dual -= image[j] * image[j] / 2;
    }
    for (int i = model.terms; i < model.rows; i++) {
      primalError[i] = model.rightSides[i] - image[i];
      dual += model.rightSides[i] * v[i];
    }
    dualError.set(-1, z);
    dualError.add(model.cost);
    model.addCombination(-1, v, dualError);
    double primalResidual = Vectors.norm(primalError) / model.primalUnit;
    double dualResidual = dualError.norm() / model.dualUnit;
    measures = new Measures(primal, dual, x.dot(z), primalResidual, dualResidual);
  }

  /** The measures as of the last call of {@link #measure}. */
  public Measures measures() {
    return measures;
  }

  /** X•Z / n. */
  public double mu() {
    return measures.complementarity() / model.order;
  }

  /** What the listener is told of this point. */
  public Iteration describe(int number, double stepLength) {
    return new Iteration(
        number,
        mu(),
        measures.primalResidual(),
        measures.dualResidual(),
        measures.complementarity(),
        stepLength);
  }

  /** A copy of the point, with y in the problem's own order. */
  public Point toPoint() {
    return model.toPoint(x, v, z);
  }

  /** Moves to a point that has the problem's blocks, and measures it. */
  public void read(Point point) {
    x.read(point.x());
    z.read(point.z());
    model.readMultipliers(point.y().toFlatArray(), v);
    measure();
  }
}
