package org.qsdp.job.repair.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Backend;

class PairwiseCorrelationTest {
  private static final double GAP = Double.NaN;

  /** Series with gaps, far from zero, with jumps in level and with outliers. */
  @Property(tries = 60, seed = "1")
  void agreesWithExactArithmetic(@ForAll long seed, @ForAll Backend backend) {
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
    PairwiseCorrelation estimate = estimate(backend, 12, returns);
    for (int i = 0; i < returns.length; i++) {
      for (int j = 0; j < i; j++) {
        double[] x = returns[i];
        double[] y = returns[j];
        int[] days = IntStream.range(0, 40).filter(t -> !Double.isNaN(x[t] + y[t])).toArray();
        assertThat(estimate.overlaps().get(i, j)).isEqualTo(days.length);
        if (days.length < 12) {
          assertThat(estimate.correlations().get(i, j)).isNaN();
        } else {
          assertThat(estimate.correlations().get(i, j)).isCloseTo(exact(x, y, days), within(1e-11));
        }
      }
    }
  }

  @Test
  void aSeriesThatIsConstantOnTheCommonDaysGivesNoCorrelation() {
    double[] other = {GAP, GAP, 0.01, -0.02, 0.04};
    double[][] flat = {
      {0.3, -0.1, 0, 0, 0}, {0.3, -0.2, 0.1, 0.1, 0.1}, {0.3, -0.1, 0.1, Math.nextUp(0.1), 0.1}
    };
    for (double[] series : flat) {
      assertThat(estimate(Backend.EJML, 3, series, other).correlations().get(0, 1)).isNaN();
    }
  }

  private static PairwiseCorrelation estimate(
      Backend backend, int minOverlap, double[]... returns) {
    try (Kernels kernels = backend.open(returns.length, 1)) {
      return PairwiseCorrelation.of(
          Arrays.stream(returns).map(Series::new).toList(), minOverlap, kernels);
    }
  }

  private static double exact(double[] x, double[] y, int[] days) {
    BigDecimal scale =
        comoment(x, x, days).multiply(comoment(y, y, days)).sqrt(MathContext.DECIMAL128);
    return comoment(x, y, days).divide(scale, MathContext.DECIMAL128).doubleValue();
  }

  /** k Σxy − Σx Σy. */
  private static BigDecimal comoment(double[] x, double[] y, int[] days) {
    BigDecimal products = BigDecimal.ZERO;
    BigDecimal sumX = BigDecimal.ZERO;
    BigDecimal sumY = BigDecimal.ZERO;
    for (int t : days) {
      products = products.add(new BigDecimal(x[t]).multiply(new BigDecimal(y[t])));
      sumX = sumX.add(new BigDecimal(x[t]));
      sumY = sumY.add(new BigDecimal(y[t]));
    }
    return products.multiply(BigDecimal.valueOf(days.length)).subtract(sumX.multiply(sumY));
  }
}
