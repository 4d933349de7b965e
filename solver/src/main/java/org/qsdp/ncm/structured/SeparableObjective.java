package org.qsdp.ncm.structured;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Precision;
import org.qsdp.linalg.Vectors;

/**
 * The objective for Sᵢⱼ = wᵢwⱼ, which never forms FFᵀ. With W = Diag(w), the gradient is W (F FᵀWF
 * − G₀WF) less the share of the diagonal, so each call costs one multiplication by G₀.
 */
final class SeparableObjective implements FitObjective {
  /** Taking the diagonal's share out again loses as many digits as the weights span. */
  private static final double WIDEST_SPREAD = 1e3;

  /** From this order the multiplication by G₀ is most of the work of a Hessian product. */
  private static final int SINGLE_PRECISION_FROM = 200;

  /**
   * The least curvature falls with the norm of E. Single precision would drown it once the
   * objective is below this share of its terms.
   */
  private static final double NEARLY_EXACT = 1e-7;

  private final Kernels kernels;
  private final double[] weights;
  private final double squaredNorm;
  private final Matrix targetTimesWeights;
  private final Matrix loadings;
  private final Matrix weightedLoadings;
  private final Matrix direction;
  private final Matrix result;
  private final Matrix gram;
  private final Matrix cross;

  // G₀W, U and G₀WU for Hessian products, whose rounding slows a descent but cannot move its end.
  private final Matrix roughTarget;
  private final Matrix roughDirection;
  private final Matrix roughResult;

  /** wᵢ²‖fᵢ‖². */
  private double[] diagonalShare = {};

  private boolean nearlyExact;

  SeparableObjective(FitData data, int maxWidth, Kernels kernels) {
    this.kernels = kernels;
    int n = data.order();
    weights = data.assetWeights();
    squaredNorm = data.squaredNorm();
    targetTimesWeights = kernels.matrix(n, n);
    data.copyTargetTo(targetTimesWeights);
    targetTimesWeights.scaleColumns(targetTimesWeights, weights);
    loadings = kernels.matrix(n, maxWidth);
    weightedLoadings = kernels.matrix(n, maxWidth);
    direction = kernels.matrix(n, maxWidth);
    result = kernels.matrix(n, maxWidth);
    gram = kernels.matrix(maxWidth, maxWidth);
    cross = kernels.matrix(maxWidth, maxWidth);
    boolean single =
        n >= SINGLE_PRECISION_FROM && kernels.hasSinglePrecision() && squaredNorm < Float.MAX_VALUE;
    roughTarget = single ? kernels.matrix(n, n, Precision.SINGLE) : targetTimesWeights;
    roughDirection = kernels.matrix(n, maxWidth, roughTarget.precision());
    roughResult = kernels.matrix(n, maxWidth, roughTarget.precision());
    if (single) {
      roughTarget.copyFrom(targetTimesWeights);
    }
  }

  static boolean suits(FitData data) {
    DoubleSummaryStatistics weights = Arrays.stream(data.assetWeights()).summaryStatistics();
    return data.isSeparable() && weights.getMax() <= WIDEST_SPREAD * weights.getMin();
  }

  @Override
  public double evaluate(ThinMatrix f, ThinMatrix gradient) {
    int k = f.width();
    Matrix plain = f.writeTo(loadings);
    Matrix weighted = weightedLoadings.columns(0, k);
    Matrix out = result.columns(0, k);
    Matrix square = gram.reshaped(k, k);
    weighted.scaleRows(weights, plain);
    kernels.multiply(plain.t(), weighted, square);
    kernels.multiply(targetTimesWeights, plain, out);
    double agreement = out.dot(weighted);
    kernels.multiply(1, plain, square, -1, out);

    double[] diagonal = f.rowDots(f);
    ThinMatrix.multiplyEntries(diagonal, weights, diagonal);
    double value =
        square.dot(square) - 2 * agreement + squaredNorm - Vectors.dot(diagonal, diagonal);
    ThinMatrix.multiplyEntries(diagonal, weights, diagonal);
    diagonalShare = diagonal;
    nearlyExact = value < NEARLY_EXACT * squaredNorm;

    gradient.readFrom(out);
    gradient.scaleRows(weights);
    gradient.subtractRows(diagonalShare, f);
    return value / 4;
  }

  @Override
  public void multiplyHessian(ThinMatrix f, ThinMatrix u, ThinMatrix product) {
    int k = f.width();
    Matrix along = u.writeTo(direction);
    Matrix out = result.columns(0, k);
    Matrix halfGramChange = cross.reshaped(k, k);
    kernels.multiply(weightedLoadings.columns(0, k).t(), along, halfGramChange);
    halfGramChange.symmetrise();
    if (nearlyExact || roughTarget.precision() == Precision.DOUBLE) {
      kernels.multiply(targetTimesWeights, along, out);
    } else {
      kernels.multiply(roughTarget, u.writeTo(roughDirection), roughResult.columns(0, k));
      out.copyFrom(roughResult.columns(0, k));
    }
    kernels.multiply(1, along, gram.reshaped(k, k), -1, out);
    kernels.multiply(2, loadings.columns(0, k), halfGramChange, 1, out);

    double[] shareChange = f.rowDots(u);
    for (int i = 0; i < shareChange.length; i++) {
      shareChange[i] *= 2 * weights[i] * weights[i];
    }
    product.readFrom(out);
    product.scaleRows(weights);
    product.subtractRows(diagonalShare, u);
    product.subtractRows(shareChange, f);
  }
}
