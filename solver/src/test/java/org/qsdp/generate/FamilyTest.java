package org.qsdp.generate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.junit.jupiter.api.Test;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.SparseMatrix;

class FamilyTest {
  @Test
  void theBitsAreThoseOfSplitMix64() {
    Draws draws = new Draws(1234567);
    SplittableRandom reference = new SplittableRandom(1234567);
    for (int k = 0; k < 100; k++) {
      assertThat(draws.bits()).isEqualTo(reference.nextLong());
    }
  }

  /** Published sweeps depend on these instances, so no bit of them may change. */
  @Test
  void instancesNeverChange() {
    double[] uniform = new UniformFamily().generate(12, 1).matrix().toFlatArray();
    double[] ncm = new NcmFamily().generate(12, 1).matrix().toFlatArray();
    double[][] cost = dense(new RpFamily(3, 4).generate(12, 1).cost(), 12).get2DData();
    assertThat(
            new int[] {Arrays.hashCode(uniform), Arrays.hashCode(ncm), Arrays.deepHashCode(cost)})
        .containsExactly(-412636681, -233266489, -497756020);
  }

  @Test
  void uniformEntriesHaveTheirRangeMeanAndVariance() {
    double[] entries =
        Arrays.stream(new UniformFamily().generate(300, 5).matrix().toFlatArray())
            .filter(entry -> entry != 1)
            .toArray();
    DoubleSummaryStatistics statistics = Arrays.stream(entries).summaryStatistics();
    assertThat(statistics.getCount()).isEqualTo(300 * 299);
    assertThat(statistics.getMin()).isBetween(-1.0, -0.999);
    assertThat(statistics.getMax()).isBetween(0.999, 1.0);
    assertThat(statistics.getAverage()).isCloseTo(0, within(0.01));
    assertThat(Arrays.stream(entries).map(entry -> entry * entry).average().orElseThrow())
        .isCloseTo(1.0 / 3, within(0.01));
  }

  @Property(tries = 40, seed = "1")
  void withoutNoiseGHasTheGivenEigenvalues(
      @ForAll @IntRange(min = 2, max = 30) int n,
      @ForAll @IntRange(min = 0, max = 8) int decades,
      @ForAll long seed) {
    double condition = Math.pow(10, decades);
    double[] eigenvalues =
        eigenvalues(new NcmFamily(0, condition).generate(n, seed).matrix().toArray());
    double[] geometric = new double[n];
    Arrays.setAll(geometric, k -> Math.pow(condition, k / (n - 1.0)));
    double sum = Arrays.stream(geometric).sum();
    assertThat(eigenvalues)
        .containsExactly(Arrays.stream(geometric).map(g -> g * n / sum).toArray(), within(1e-12));
  }

  @Test
  void aSeedGivesTheSameBAndEAtEveryAlpha() {
    DMatrixRMaj b = ncm(0);
    DMatrixRMaj e = ncm(1);
    assertThat(ncm(0.3).data)
        .containsExactly(CommonOps_DDRM.add(0.7, b, 0.3, e, null).data, within(1e-15));
    assertThat(b.data).isNotEqualTo(e.data);
  }

  @Test
  void theDefaultNoiseMakesThePapersSizesInvalid() {
    for (int n : new int[] {10, 20, 30}) {
      for (long seed = 1; seed <= 10; seed++) {
        assertThat(eigenvalues(new NcmFamily().generate(n, seed).matrix().toArray())[0])
            .isLessThan(-0.01);
      }
    }
  }

  @Property(tries = 40, seed = "2")
  void rpIsStrictlyFeasibleOnBothSides(
      @ForAll @IntRange(min = 1, max = 9) int n,
      @ForAll @IntRange(min = 0, max = 6) int m,
      @ForAll @IntRange(min = 0, max = 6) int l,
      @ForAll long seed) {
    RpFamily family = new RpFamily(m, l);
    RpFamily.Witnessed rp = family.witnessed(n, seed);
    QsdpProblem problem = rp.problem();
    DMatrixRMaj x = new DMatrixRMaj(rp.x());
    DMatrixRMaj slack = dense(problem.cost(), n);
    for (int i = 0; i < m; i++) {
      DMatrixRMaj a = dense(problem.constraints().get(i), n);
      assertThat(dot(a, x)).isCloseTo(problem.rightSides()[i], within(1e-12));
      CommonOps_DDRM.addEquals(slack, -rp.y()[i], a);
    }
    for (int j = 0; j < l; j++) {
      DMatrixRMaj h = dense(problem.quadraticTerms().get(j), n);
      CommonOps_DDRM.addEquals(slack, dot(h, x) - problem.targets()[j], h);
    }
    assertThat(eigenvalues(rp.x())[0]).isGreaterThan(0.49);
    assertThat(eigenvalues(slack.get2DData())[0]).isGreaterThan(0.49);
    assertThat(problem.shape()).isEqualTo(family.shape(n));
  }

  @Test
  void orderOneIsAllowed() {
    assertThat(new NcmFamily().generate(1, 1).matrix().toFlatArray()).containsExactly(1);
  }

  @Test
  void parametersOutOfRangeAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new NcmFamily(1.5, 10))
        .withMessage("alpha is 1.5; it must lie in [0, 1].");
    assertThatIllegalArgumentException().isThrownBy(() -> new NcmFamily(0.5, 0.5));
    assertThatIllegalArgumentException().isThrownBy(() -> new RpFamily(0, -1));
    assertThatIllegalArgumentException().isThrownBy(() -> new UniformFamily().generate(0, 1));
  }

  private static DMatrixRMaj ncm(double alpha) {
    return new DMatrixRMaj(new NcmFamily(alpha, 100).generate(8, 3).matrix().toArray());
  }

  private static DMatrixRMaj dense(SparseMatrix sparse, int n) {
    DMatrixRMaj matrix = new DMatrixRMaj(n, n);
    for (int k = 0; k < sparse.size(); k++) {
      matrix.set(sparse.row(k), sparse.column(k), sparse.value(k));
      matrix.set(sparse.column(k), sparse.row(k), sparse.value(k));
    }
    return matrix;
  }

  private static double[] eigenvalues(double[][] matrix) {
    var decomposition = DecompositionFactory_DDRM.eig(false, true);
    assertThat(decomposition.decompose(new DMatrixRMaj(matrix))).isTrue();
    return IntStream.range(0, matrix.length)
        .mapToDouble(k -> decomposition.getEigenvalue(k).real)
        .sorted()
        .toArray();
  }

  private static double dot(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.trace(CommonOps_DDRM.mult(a, b, null));
  }
}
