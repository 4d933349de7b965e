package org.qsdp.problem;

import static java.lang.Double.NaN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ValidationTest {
  private static final NcmProblem PAIR =
      NcmProblem.of(new double[][] {{1, 0.5}, {0.5, 1}}).withLabels(List.of("a", "b"));

  @Test
  void aBadNcmProblemNamesThePlaceAndTheCause() {
    assertRefused(() -> NcmProblem.of(new double[0][0]), "empty");
    assertRefused(() -> NcmProblem.of(new double[][] {{1, 0}, {0}}), "row 2 has 1");
    assertRefused(
        () -> NcmProblem.of(new double[][] {{1, 1 / 0.0}, {-1 / 0.0, 1}}),
        "infinite at entry (2, 1)");
    assertRefused(() -> NcmProblem.of(2, new double[3]), "3 numbers");
    assertRefused(() -> PAIR.withLabels(List.of("a", "a")), "\"a\" appears twice");
    assertRefused(() -> PAIR.withAssetWeights(1), "asset_weights has length 1");
    assertRefused(() -> PAIR.withAssetWeights(1, 0), "asset b");
    assertRefused(() -> PAIR.withEntryWeights(new double[][] {{1, -1}, {3, 1}}), "(b, a)");
    assertRefused(() -> PAIR.withMinEigenvalue(1), "[0, 1)");
    assertRefused(() -> PAIR.withLower(NaN), "finite");
    assertRefused(
        () ->
            NcmProblem.of(new double[][] {{1, NaN}, {NaN, 1}})
                .withFixed(new boolean[][] {{false, true}, {false, false}}),
        "unknown");
    assertRefused(() -> NcmProblem.of(new double[][] {{-1}}).withCovariance(true), "negative");
  }

  @Test
  void aBadGeneralProblemOrSettingDoesToo() {
    QsdpProblem problem = QsdpProblem.of(List.of(2, -2), SparseMatrix.builder().build());
    SparseMatrix offDiagonal = SparseMatrix.builder().add(1, 0, 1, 1).build();
    assertRefused(
        () -> problem.withConstraints(List.of(offDiagonal), 1), "(2, 1) of block 2 of A1");
    assertRefused(() -> problem.withQuadraticTerms(List.of(), 1), "H has 0 matrices, but a has 1");
    assertRefused(() -> Settings.defaults().withTolerance(0), "tolerance");
    assertRefused(() -> Settings.defaults().withTimeLimit(Duration.ZERO), "time limit");
  }

  @Test
  void trianglesAreMergedWithAWarningOnlyBeyondRounding() {
    NcmProblem lopsided = NcmProblem.of(new double[][] {{1, 0.25}, {0.75, 1}});
    assertThat(lopsided.matrix().get(0, 1)).isEqualTo(0.5);
    assertThat(lopsided.warnings())
        .singleElement()
        .asString()
        .contains("(2, 1) is 0.75", "(1, 2) is 0.25");
    assertThat(NcmProblem.of(new double[][] {{1, 0.5}, {0.5 + 1e-12, 1}}).warnings()).isEmpty();
    assertThat(NcmProblem.of(new double[][] {{1, NaN}, {0.3, 1}}).matrix().get(0, 1))
        .isEqualTo(0.3);
  }

  @Test
  void aProblemKeepsNoneOfTheCallersArrays() {
    double[][] g = {{1, 0.5}, {0.5, 1}};
    double[] weights = {1, 2};
    NcmProblem plain = NcmProblem.of(g);
    NcmProblem weighted = plain.withAssetWeights(weights);
    g[1][0] = 9;
    weights[1] = 9;
    assertThat(List.of(weighted.matrix().get(1, 0), weighted.assetWeight(1), plain.assetWeight(1)))
        .containsExactly(0.5, 2.0, 1.0);
  }

  @Test
  void sparseEntriesAreSummedAndSorted() {
    SparseMatrix matrix =
        SparseMatrix.builder()
            .add(1, 0, 0, 4)
            .add(0, 0, 2, 1)
            .add(0, 2, 0, 2)
            .add(0, 1, 1, 5)
            .add(0, 1, 1, -5)
            .build();
    assertThat(matrix.size()).isEqualTo(2);
    assertThat(List.of(matrix.block(0), matrix.row(0), matrix.column(0), matrix.block(1)))
        .containsExactly(0, 2, 0, 1);
    assertThat(matrix.value(0)).isEqualTo(3);
  }

  private static void assertRefused(ThrowingCallable call, String words) {
    assertThatThrownBy(call)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(words);
  }
}
