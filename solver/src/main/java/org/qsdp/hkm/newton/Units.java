package org.qsdp.hkm.newton;

import java.util.Arrays;
import org.qsdp.hkm.block.Blocks;
import org.qsdp.linalg.Vectors;

/**
 * The sizes against which a method measures its errors, and from which it takes its start.
 *
 * <p>Every other step of the methods is the same when C, b or a constraint is rescaled. So a run
 * with the units of the data is the run on the data scaled to size 1, without a scaled copy.
 */
public sealed interface Units {
  /** The size of X that the data suggest. */
  double primal();

  /** The size of the constant in the dual equation. */
  double dual();

  /** Writes the unit of each constraint at X into its place among the rows. */
  void constraints(Blocks x, double[] out);

  /** The unit of the dual residual, where the image is B(X). */
  default double dual(double[] image) {
    return dual();
  }

  /** The unit of the gap at X, where the image is B(X) and the objectives sum to |p| + |d|. */
  double objective(double objectives, Blocks x, double[] image);

  /** 1 + ‖b‖, 1 + ‖C − Σ aⱼHⱼ‖ and 1 + |p| + |d|, for a problem that was built to be of size 1. */
  static Units absolute(StandardForm model) {
    return new Absolute(
        1 + Vectors.norm(model.withoutTerms(model.rightSides)), 1 + model.linearTerm().norm());
  }

  /** Units that scale with the data: those of the check, or stricter ones. */
  static Units ofData(StandardForm model) {
    return new OfData(model);
  }

  /** The units of {@link #absolute}. */
  record Absolute(double primal, double dual) implements Units {
    @Override
    public void constraints(Blocks x, double[] out) {
      Arrays.fill(out, primal);
    }

    @Override
    public double objective(double objectives, Blocks x, double[] image) {
      return 1 + objectives;
    }
  }

  /** The units of {@link #ofData}. The manual derives them, under "The check". */
  final class OfData implements Units {
    /** A unit is at least this fraction of the terms that cancel in its sum. */
    private static final double CANCELLATION = 1e-3;

    /** A constraint's unit is at least this fraction of ‖Aᵢ‖ times the size of X. */
    private static final double SMALL_RIGHT_SIDE = 1e-2;

    private final StandardForm model;
    private final double primal;
    private final double dual;
    private final double leastObjective;

    /** The size of X at which the steepest quadratic term balances the linear one, or 0. */
    private final double balance;

    private OfData(StandardForm model) {
      this.model = model;
      double[] demands = new double[model.rows];
      for (int i = model.terms; i < model.rows; i++) {
        demands[i] = model.rowNorms[i] > 0 ? model.rightSides[i] / model.rowNorms[i] : 0;
      }
      Blocks linear = model.linearTerm();
      double steepest = 0;
      for (int j = 0; j < model.terms; j++) {
        steepest = Math.max(steepest, model.rowNorms[j]);
      }
      double curvature = steepest * steepest;
      double slope = linear.norm();
      balance = curvature > 0 ? slope / curvature : 0;
      primal = firstPositive(Vectors.norm(demands), balance);
      dual = firstPositive(slope, curvature * primal);
      double smallSlope = linear.harmonicMean();
      double smallX =
          firstPositive(harmonicMean(demands), curvature > 0 ? smallSlope / curvature : 0);
      double flat = harmonicMean(Arrays.copyOf(model.rowNorms, model.terms));
      leastObjective = smallX * firstPositive(smallSlope, flat * flat * smallX);
    }

    @Override
    public double primal() {
      return primal;
    }

    @Override
    public void constraints(Blocks x, double[] out) {
      double size =
          Math.max(
              SMALL_RIGHT_SIDE * primal,
              balance > 0 ? CANCELLATION * Math.min(x.norm(), balance) : 0);
      for (int i = model.terms; i < model.rows; i++) {
        out[i] = Math.max(Math.abs(model.rightSides[i]), model.rowNorms[i] * size);
      }
    }

    @Override
    public double dual() {
      return dual;
    }

    @Override
    public double dual(double[] image) {
      double[] terms = new double[model.terms];
      for (int j = 0; j < terms.length; j++) {
        terms[j] = image[j] * model.rowNorms[j];
      }
      return Math.max(dual, CANCELLATION * Vectors.norm(terms));
    }

    @Override
    public double objective(double objectives, Blocks x, double[] image) {
      double terms = x.absoluteDot(model.cost);
      for (int j = 0; j < model.terms; j++) {
        terms += image[j] * image[j] / 2 + Math.abs(model.rightSides[j] * image[j]);
      }
      return Math.max(objectives, Math.max(CANCELLATION * terms, leastObjective));
    }

    /** Where the data set no size, any will do. */
    private static double firstPositive(double first, double second) {
      return first > 0 ? first : second > 0 ? second : 1;
    }

    private static double harmonicMean(double[] values) {
      return Blocks.harmonicMean(new double[][] {values});
    }
  }
}
