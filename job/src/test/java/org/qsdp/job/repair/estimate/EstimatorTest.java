package org.qsdp.job.repair.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Backend;
import org.qsdp.problem.SymmetricMatrix;

class EstimatorTest {
  private static final double GAP = Double.NaN;

  /** Series with gaps, far from zero, with jumps in level and with outliers. */
  @Property(tries = 60, seed = "1")
  void pearsonAgreesWithExactArithmetic(
      @ForAll long seed, @ForAll Backend backend, @ForAll boolean decays) {
    Random random = new Random(seed);
    double[][] returns = new double[6][40];
    for (double[] series : returns) {
      double level = random.nextInt(3) == 0 ? 1e6 : 0;
      int jump = random.nextInt(80);
      int first = random.nextInt(25);
      Arrays.setAll(
          series,
          t ->
              t < first || random.nextInt(8) == 0
                  ? GAP
                  : (t < jump ? level : 0) + 0.01 * random.nextGaussian());
      series[random.nextInt(40)] = Math.pow(10, random.nextInt(3) == 0 ? random.nextInt(300) : -2);
    }
    Decay decay = decays ? new Decay(1 + random.nextInt(20)) : Decay.NONE;
    SymmetricMatrix estimate = estimate(Estimator.PEARSON, decay, backend, 12, returns);
    for (int i = 0; i < returns.length; i++) {
      for (int j = 0; j < i; j++) {
        int[] days = common(returns[i], returns[j]);
        assertThat(new Series(returns[i]).commonDays(new Series(returns[j])))
            .isEqualTo(days.length);
        double expected = days.length < 12 ? GAP : exact(returns[i], returns[j], days, decay);
        assertThat(estimate.get(i, j)).isCloseTo(expected, within(1e-11));
      }
    }
  }

  /** More assets than a block has, with patterns of gaps that blocks share and that they do not. */
  @Test
  void aPairDoesNotDependOnTheOtherAssets() {
    Random random = new Random(2);
    double[][] returns = new double[450][70];
    for (double[] series : returns) {
      int from = random.nextInt(3) == 0 ? random.nextInt(60) : 0;
      int gap = random.nextInt(200);
      Arrays.setAll(series, t -> t < from || t == gap ? GAP : random.nextGaussian());
    }
    for (Estimator estimator : Estimator.values()) {
      Decay decay = estimator.takesDecay() ? new Decay(30) : Decay.NONE;
      SymmetricMatrix all = estimate(estimator, decay, Backend.AUTO, 20, returns);
      for (int trial = 0; trial < 500; trial++) {
        int i = random.nextInt(1, returns.length);
        int j = random.nextInt(i);
        double alone =
            estimate(estimator, decay, Backend.EJML, 20, returns[j], returns[i]).get(0, 1);
        assertThat(all.get(i, j)).isCloseTo(alone, within(1e-13));
      }
    }
  }

  /** Lengths around the words of 64 days, and from no ties to little else. */
  @Property(tries = 80, seed = "3")
  void rankCorrelationsAgreeWithTheirDefinitions(@ForAll long seed) {
    Random random = new Random(seed);
    int length = List.of(5, 63, 64, 65, 128, 129, 200, 256).get(random.nextInt(8));
    double[][] returns = new double[2][length];
    for (double[] series : returns) {
      double steps = Math.pow(10, random.nextInt(5));
      int gaps = random.nextInt(3);
      Arrays.setAll(
          series, t -> random.nextInt(10) < gaps ? GAP : Math.rint(steps * random.nextGaussian()));
    }
    double[] x = returns[0];
    double[] y = returns[1];
    int[] days = common(x, y);
    double[] xRanks = new double[length];
    double[] yRanks = new double[length];
    double[] signs = new double[3];
    for (int s : days) {
      for (int t : days) {
        double dx = Math.signum(x[s] - x[t]);
        double dy = Math.signum(y[s] - y[t]);
        xRanks[s] += dx;
        yRanks[s] += dy;
        signs[0] += dx * dy;
        signs[1] += dx * dx;
        signs[2] += dy * dy;
      }
    }
    double tau = signs[0] / Math.sqrt(signs[1] * signs[2]);
    assertThat(estimate(Estimator.KENDALL, Decay.NONE, Backend.EJML, 2, x, y).get(0, 1))
        .isCloseTo(Math.sin(Math.PI * tau / 2), within(1e-14));
    assertThat(estimate(Estimator.SPEARMAN, Decay.NONE, Backend.EJML, 2, x, y).get(0, 1))
        .isCloseTo(
            Double.isNaN(tau) ? GAP : exact(xRanks, yRanks, days, Decay.NONE), within(1e-14));
  }

  @Test
  void aSeriesThatIsConstantOnTheCommonDaysGivesNoCorrelation() {
    double[] other = {GAP, GAP, 0.01, -0.02, 0.04};
    double[][] flat = {
      {0.3, -0.1, 0, -0.0, 0}, {0.3, -0.2, 0.1, 0.1, 0.1}, {0.3, -0.1, 0.1, Math.nextUp(0.1), 0.1}
    };
    for (double[] series : flat) {
      assertThat(estimate(Estimator.PEARSON, Decay.NONE, Backend.EJML, 3, series, other).get(0, 1))
          .isNaN();
    }
    for (Estimator estimator : Estimator.values()) {
      assertThat(estimate(estimator, Decay.NONE, Backend.EJML, 3, flat[0], other).get(0, 1))
          .isNaN();
    }
  }

  @Test
  void aPairWhoseDaysAreAllOldKeepsItsOwnWeights() {
    double[] x = new Random(4).doubles(2000).toArray();
    double[] y = new Random(5).doubles(2000).toArray();
    Arrays.fill(y, 30, y.length, GAP);
    assertThat(estimate(Estimator.PEARSON, new Decay(1), Backend.EJML, 20, x, y).get(0, 1))
        .isCloseTo(exact(x, y, common(x, y), new Decay(1)), within(1e-13));
  }

  private static SymmetricMatrix estimate(
      Estimator estimator, Decay decay, Backend backend, int minOverlap, double[]... returns) {
    try (Kernels kernels = backend.open(returns.length, 1)) {
      return estimator.correlations(
          new Returns(Arrays.stream(returns).map(Series::new).toList(), minOverlap, decay),
          kernels);
    }
  }

  private static int[] common(double[] x, double[] y) {
    return IntStream.range(0, x.length).filter(t -> !Double.isNaN(x[t] + y[t])).toArray();
  }

  private static double exact(double[] x, double[] y, int[] days, Decay decay) {
    BigDecimal scale =
        comoment(x, x, days, decay)
            .multiply(comoment(y, y, days, decay))
            .sqrt(MathContext.DECIMAL128);
    return comoment(x, y, days, decay).divide(scale, MathContext.DECIMAL128).doubleValue();
  }

  /** Σw Σwxy − Σwx Σwy. */
  private static BigDecimal comoment(double[] x, double[] y, int[] days, Decay decay) {
    BigDecimal total = BigDecimal.ZERO;
    BigDecimal products = BigDecimal.ZERO;
    BigDecimal sumX = BigDecimal.ZERO;
    BigDecimal sumY = BigDecimal.ZERO;
    for (int t : days) {
      BigDecimal w = new BigDecimal(Math.pow(2, t / decay.halfLife()));
      total = total.add(w);
      products = products.add(w.multiply(new BigDecimal(x[t])).multiply(new BigDecimal(y[t])));
      sumX = sumX.add(w.multiply(new BigDecimal(x[t])));
      sumY = sumY.add(w.multiply(new BigDecimal(y[t])));
    }
    return products.multiply(total).subtract(sumX.multiply(sumY));
  }
}
