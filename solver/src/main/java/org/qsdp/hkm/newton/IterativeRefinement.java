package org.qsdp.hkm.newton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.qsdp.hkm.block.Blocks;
import org.qsdp.linalg.Vectors;

/**
 * Corrects a direction until it meets B(ΔX) + DΔv = (0, b − A(X)). The error is taken from ΔX
 * itself, so this removes what rounding in ΔX, a shift in the Schur matrix, or a Schur matrix of a
 * nearby scaling has left. The other two Newton equations hold throughout.
 */
final class IterativeRefinement {
  /** Each round starts from the true error. What three leave is rounding. */
  private static final int MAX_ROUNDS = 3;

  /** A Schur matrix that needs more steps than this in a round is no longer a preconditioner. */
  private static final int MAX_STEPS = 12;

  private final StandardForm model;
  private final SchurMatrix schur;
  private final Blocks work;

  /** What an error of 1 in each row adds to the relative residuals. */
  private final double[] weights;

  IterativeRefinement(StandardForm model, SchurMatrix schur, Blocks work) {
    this.model = model;
    this.schur = schur;
    this.work = work;
    weights = new double[model.rows];
    Arrays.setAll(
        weights,
        i ->
            i < model.terms
                ? Math.max(model.rowNorms[i], Double.MIN_NORMAL) / model.dualUnit
                : 1 / model.primalUnit);
  }

  /** Stops when the relative error is at most the aim, or no longer falls. */
  void refine(Iterate point, ScalingOperator scaling, Direction d, double aim) {
    double[] error =
        Vectors.plusScaled(point.primalError, -1, schur.plusDiagonal(model.apply(d.x), d.v));
    double size = norm(error);
    for (int round = 0; round < MAX_ROUNDS && size > aim; round++) {
      double[] correction = solve(error.clone(), scaling, aim);
      scaling.apply(combination(correction), work);
      Vectors.addScaled(-1, schur.plusDiagonal(model.apply(work), correction), error);
      double before = size;
      size = norm(error);
      if (size < before) {
        d.x.add(1, work);
        Vectors.addScaled(1, correction, d.v);
        model.addCombination(-1, correction, d.z);
      }
      if (!(size < before / 2)) {
        return;
      }
    }
  }

  /** Solves (B T Bᵀ + D) u = r by conjugate residuals, preconditioned by the Schur matrix. */
  private double[] solve(double[] residual, ScalingOperator scaling, double aim) {
    double[] solution = new double[model.rows];
    List<double[]> steps = new ArrayList<>();
    List<double[]> images = new ArrayList<>();
    while (steps.size() < MAX_STEPS && norm(residual) > aim / 2) {
      double[] step = schur.solve(residual);
      double[] image = schur.plusDiagonal(scaling.innerProducts(combination(step)), step);
      for (int k = 0; k < steps.size(); k++) {
        double overlap = dot(image, images.get(k));
        Vectors.addScaled(-overlap, images.get(k), image);
        Vectors.addScaled(-overlap, steps.get(k), step);
      }
      double length = norm(image);
      if (!(length > 0)) {
        break;
      }
      image = Vectors.times(1 / length, image);
      step = Vectors.times(1 / length, step);
      double amount = dot(residual, image);
      Vectors.addScaled(amount, step, solution);
      Vectors.addScaled(-amount, image, residual);
      steps.add(step);
      images.add(image);
    }
    return solution;
  }

  private Blocks combination(double[] v) {
    work.clear();
    model.addCombination(1, v, work);
    return work;
  }

  private double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < model.rows; i++) {
      sum += schur.excluded.get(i) ? 0 : (weights[i] * a[i]) * (weights[i] * b[i]);
    }
    return sum;
  }

  private double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }
}
