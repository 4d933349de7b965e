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

    public double relativeGap() {
      return Math.abs(primalObjective - dualObjective) / objectiveSize();
    }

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

  public Measures measures() {
    return measures;
  }

  public double mu() {
    return measures.complementarity() / model.order;
  }

  public Iteration describe(int number, double stepLength) {
    return new Iteration(
        number,
        mu(),
        measures.primalResidual(),
        measures.dualResidual(),
        measures.complementarity(),
        stepLength);
  }

  public Point toPoint() {
    return model.toPoint(x, v, z);
  }

  public void read(Point point) {
    x.read(point.x());
    z.read(point.z());
    model.readMultipliers(point.y().toFlatArray(), v);
    measure();
  }
}
