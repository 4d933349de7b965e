package org.qsdp.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.linalg.memory.NativeMemoryError;

/** Every kernel on both backends, on views with a stride, against sums written out. */
@ParameterizedClass
@ValueSource(strings = {"openblas", "ejml"})
class KernelsContractTest {
  @Parameter String backend;

  private final Random random = new Random(1);
  private Kernels kernels;
  private Precision precision = Precision.DOUBLE;

  @BeforeEach
  void open() {
    kernels = backend.equals("ejml") ? Arenas.ejml() : Arenas.openBlas(1, 1);
  }

  @AfterEach
  void close() {
    kernels.close();
  }

  @ParameterizedTest
  @EnumSource
  void multipliesInEveryOrientationAndShape(Precision wanted) {
    precision = wanted;
    for (int[] size :
        new int[][] {{5, 7, 4}, {6, 3, 1}, {1, 4, 1}, {4, 0, 3}, {4, 0, 1}, {0, 2, 2}}) {
      for (int turn = 0; turn < 4; turn++) {
        Operand a = turn % 2 == 0 ? random(size[0], size[1]) : random(size[1], size[0]).t();
        Operand b = turn / 2 == 0 ? random(size[1], size[2]) : random(size[2], size[1]).t();
        Matrix c = random(size[0], size[2]);
        Matrix before = copy(c);
        kernels.multiply(2, a, b, -0.5, c);
        assertEntries(c, false, (i, j) -> 2 * product(a, b, i, j) - 0.5 * before.get(i, j));
      }
    }
  }

  @Test
  void aZeroBetaIgnoresWhatTheOutputHeld() {
    Matrix a = random(3, 3);
    Matrix c = random(3, 3);
    c.fill(Double.NaN);
    kernels.multiply(a, a, c);
    assertEntries(c, false, (i, j) -> product(a, a, i, j));
  }

  @ParameterizedTest
  @EnumSource
  void symmetricKernelsReadTheLowerTriangleAlone(Precision wanted) {
    precision = wanted;
    Matrix full = definite(6);
    for (int width : new int[] {0, 1, 4}) {
      Matrix a = random(6, width);
      Matrix b = random(6, width);
      Matrix c = copy(b);
      kernels.multiplySymmetric(3, lowerOf(full), a, 1, c);
      assertEntries(c, false, (i, j) -> 3 * product(full, a, i, j) + b.get(i, j));

      Matrix one = lowerOf(full);
      kernels.rankUpdate(2, a, -1, one);
      assertEntries(one, true, (i, j) -> 2 * product(a, a.t(), i, j) - full.get(i, j));

      Matrix gram = random(width, width);
      kernels.rankUpdate(1, a.t(), 0, gram);
      assertEntries(gram, true, (i, j) -> product(a.t(), a, i, j));

      Matrix two = lowerOf(full);
      kernels.rankTwoUpdate(-1, a, b, 2, two);
      assertEntries(
          two,
          true,
          (i, j) -> 2 * full.get(i, j) - product(a, b.t(), i, j) - product(b, a.t(), i, j));
    }
  }

  @Test
  void factorsSolvesAndInverts() {
    Matrix a = definite(7);
    Matrix l = lowerOf(a);
    assertThat(kernels.cholesky(l)).isTrue();
    Matrix dense = triangle(l, 0);
    assertEntries(a, false, (i, j) -> product(dense, dense.t(), i, j));

    Matrix inverse = triangle(l, Double.NaN);
    kernels.invertCholesky(inverse);
    inverse.mirrorLower();
    assertIdentity(a, inverse);

    Matrix root = triangle(l, Double.NaN);
    kernels.invertTriangular(root);
    assertIdentity(dense, triangle(root, 0));

    for (Side side : Side.values()) {
      for (int turn = 0; turn < 4; turn++) {
        Matrix stored = triangle(l, Double.NaN);
        Operand t = turn % 2 == 0 ? stored : stored.t();
        Operand whole = turn % 2 == 0 ? dense : dense.t();
        int other = turn < 2 ? 1 : 3;
        Matrix b = side == Side.LEFT ? random(7, other) : random(other, 7);
        Matrix c = copy(b);
        kernels.multiplyTriangular(side, t, c);
        assertEntries(
            c,
            false,
            (i, j) -> side == Side.LEFT ? product(whole, b, i, j) : product(b, whole, i, j));
        kernels.solveTriangular(side, t, c);
        assertEntries(c, false, b::get);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-100, Double.NaN, Double.POSITIVE_INFINITY})
  void choleskyRefusesWhatIsNotDefinite(double entry) {
    for (int column : new int[] {0, 3}) {
      Matrix a = definite(4);
      a.set(3, column, entry);
      assertThat(kernels.cholesky(a)).isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource
  void decomposesTheSecondDifferenceMatrix(Precision wanted) {
    precision = wanted;
    for (int n : new int[] {1, 2, 9, 40}) {
      Matrix a = build(n, n, (i, j) -> i.equals(j) ? 2.0 : Math.abs(i - j) == 1 ? -1.0 : 0.0);
      Matrix p = lowerOf(a);
      double[] values = new double[n];
      double[] alone = new double[n];
      kernels.eigen(p, values);
      kernels.eigenvalues(lowerOf(a), alone);
      for (int k = 0; k < n; k++) {
        double exact = 2 - 2 * Math.cos((k + 1) * Math.PI / (n + 1));
        assertThat(values[k]).isCloseTo(exact, within(accuracy()));
        assertThat(alone[k]).isCloseTo(exact, within(accuracy()));
      }
      assertIdentity(p.t(), p);
      assertEntries(
          build(n, n, (i, j) -> p.get(i, j) * values[j]), false, (i, j) -> product(a, p, i, j));
    }
  }

  /** The orders end a block of reflections exactly, and one after. Zero rows give H = I. */
  @ParameterizedTest
  @ValueSource(ints = {385, 386})
  void decomposesLargeMatricesInSinglePrecision(int n) {
    precision = Precision.SINGLE;
    Matrix a = random(n, n);
    a.block(100, 0, n - 100, 100).fill(0);
    a.mirrorLower();
    Matrix p = lowerOf(a);
    double[] values = new double[n];
    kernels.eigen(p, values);

    Matrix error = copy(p);
    error.scaleColumns(p, values);
    kernels.multiply(1, a, p, -1, error);
    assertThat(values).isSorted();
    assertThat(Math.sqrt(error.dot(error) / a.dot(a))).isLessThan(1e-5);
    kernels.multiply(p.t(), p, error);
    error.addToDiagonal(-1);
    assertThat(Math.sqrt(error.dot(error) / n)).isLessThan(1e-5);
  }

  @Test
  void decomposesMatricesOfRankOne() {
    for (int n = 30; n <= 70; n++) {
      Matrix ones = build(n, n, (i, j) -> 1.0);
      double[] values = new double[n];
      kernels.eigenvalues(copy(ones), values);
      assertThat(new double[] {values[0], values[n - 1]})
          .containsExactly(new double[] {0, n}, within(accuracy()));
      kernels.eigen(ones, values);
      assertThat(new double[] {values[0], values[n - 1]})
          .containsExactly(new double[] {0, n}, within(accuracy()));
      assertThat(ones.dot(ones)).isCloseTo(n, within(1e-11));
    }
  }

  @Test
  void refusesMismatchedOrNonFiniteOperands() {
    assertThatThrownBy(() -> kernels.multiply(random(2, 3), random(2, 3), random(2, 3)))
        .isInstanceOf(IllegalArgumentException.class);
    assertThatThrownBy(() -> random(2, 2).get(2, 0)).isInstanceOf(IndexOutOfBoundsException.class);
    Matrix a = definite(3);
    a.set(2, 1, Double.NaN);
    assertThatThrownBy(() -> kernels.eigen(a, new double[3]))
        .isInstanceOf(ArithmeticException.class);
  }

  @ParameterizedTest
  @EnumSource
  void entrywiseOperationsFollowTheirFormulas(Precision wanted) {
    precision = wanted;
    Matrix a = random(70, 70);
    Matrix b = random(70, 70);
    double[] factors = random.doubles(70).toArray();
    Matrix c = copy(a);
    c.symmetrise();
    assertEntries(c, false, (i, j) -> (a.get(i, j) + a.get(j, i)) / 2);
    c.copyFrom(a);
    c.mirrorLower();
    assertEntries(c, false, (i, j) -> a.get(Math.max(i, j), Math.min(i, j)));
    c.combine(2, a, -3, b);
    c.entrywiseProduct(c, b);
    c.scaleRows(factors, c);
    c.scaleColumns(c, factors);
    assertEntries(
        c,
        false,
        (i, j) -> (2 * a.get(i, j) - 3 * b.get(i, j)) * b.get(i, j) * factors[i] * factors[j]);
    double[] dots = new double[70];
    a.addRowDots(b, dots);
    assertThat(dots[69]).isCloseTo(product(a, b.t(), 69, 69), within(accuracy()));
    assertThat(a.dot(b)).isCloseTo(Vectors.sum(dots), within(accuracy()));
  }

  @Test
  void aNewMatrixIsZeroEvenInMemoryThatWasUsed() {
    for (int round = 0; round < 2; round++) {
      try (Kernels arena = kernels.nested()) {
        Matrix a = arena.matrix(200, 200);
        assertThat(a.dot(a)).isZero();
        a.fill(1);
      }
    }
  }

  private double accuracy() {
    return precision == Precision.SINGLE && kernels.hasSinglePrecision() ? 2e-5 : 1e-12;
  }

  @ParameterizedTest
  @EnumSource
  void adjacentColumnsAreCombinedAcrossRuns(Precision wanted) {
    precision = wanted;
    Matrix a = kernels.matrix(70, 41, wanted);
    a.copyFrom(random(70, 41));
    Matrix c = kernels.matrix(70, 41, wanted);
    c.entrywiseProduct(a, a);
    c.combine(2, c, -1, a);
    c.reverseColumns();
    assertEntries(c, false, (i, j) -> (2 * a.get(i, 40 - j) - 1) * a.get(i, 40 - j));
  }

  @ParameterizedTest
  @EnumSource
  void runsOfFloatsGoInAndOut(Precision wanted) {
    precision = wanted;
    Matrix a = random(5, 2);
    a.write(1, 1, 3, new float[] {9, 9, 1, 2, 3}, 2);
    float[] read = new float[3];
    a.read(2, 1, 2, read, 1);
    assertThat(a.get(1, 1)).isEqualTo(1);
    assertThat(read).containsExactly(0, 2, 3);
    assertThatThrownBy(() -> a.read(3, 0, 3, read, 0))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void memoryThatTheSystemRefusesIsItsOwnError() {
    assumeTrue(backend.equals("openblas"));
    assertThatThrownBy(() -> kernels.matrix(1 << 29, 1 << 29))
        .isInstanceOf(NativeMemoryError.class)
        .hasMessageContaining("outside the heap");
  }

  private void assertIdentity(Operand a, Operand b) {
    Matrix identity = build(a.rows(), a.rows(), (i, j) -> i.equals(j) ? 1.0 : 0.0);
    assertEntries(identity, false, (i, j) -> product(a, b, i, j));
  }

  private void assertEntries(
      Matrix actual, boolean lower, ToDoubleBiFunction<Integer, Integer> expected) {
    for (int j = 0; j < actual.columns(); j++) {
      for (int i = lower ? j : 0; i < actual.rows(); i++) {
        assertThat(actual.get(i, j))
            .isNotNaN()
            .isCloseTo(expected.applyAsDouble(i, j), within(accuracy()));
      }
    }
  }

  private static double product(Operand a, Operand b, int i, int j) {
    double sum = 0;
    for (int k = 0; k < a.columns(); k++) {
      sum += entry(a, i, k) * entry(b, k, j);
    }
    return sum;
  }

  private static double entry(Operand a, int i, int j) {
    return a instanceof Matrix matrix ? matrix.get(i, j) : a.stored().get(j, i);
  }

  private Matrix definite(int n) {
    Matrix root = random(n, n);
    return build(n, n, (i, j) -> product(root, root.t(), i, j) + (i.equals(j) ? 1 : 0));
  }

  private Matrix lowerOf(Matrix a) {
    return triangle(a, Double.NaN);
  }

  private Matrix triangle(Matrix a, double above) {
    return build(a.rows(), a.rows(), (i, j) -> i >= j ? a.get(i, j) : above);
  }

  private Matrix copy(Matrix a) {
    return build(a.rows(), a.columns(), a::get);
  }

  private Matrix random(int rows, int columns) {
    return build(rows, columns, (i, j) -> random.nextDouble() - 0.5);
  }

  /** Half the matrices are whole, and half are views inside a larger one. */
  private Matrix build(int rows, int columns, ToDoubleBiFunction<Integer, Integer> entries) {
    int border = random.nextInt(2);
    Matrix a =
        kernels
            .matrix(rows + 2 * border, columns + border, precision)
            .block(border, border, rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        a.set(i, j, entries.applyAsDouble(i, j));
      }
    }
    return a;
  }
}
