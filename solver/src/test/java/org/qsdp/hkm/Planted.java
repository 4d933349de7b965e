package org.qsdp.hkm;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.qsdp.problem.Block;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.DiagonalMatrix;
import org.qsdp.problem.Point;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.SparseMatrix;
import org.qsdp.problem.SymmetricMatrix;

/** A random problem built around a known answer, with its data as full matrices. */
final class Planted {
  final List<Integer> sizes;
  final int n;
  final List<SimpleMatrix> constraints = new ArrayList<>();
  final List<Double> rightSides = new ArrayList<>();
  final List<SimpleMatrix> terms = new ArrayList<>();
  final List<Double> targets = new ArrayList<>();
  final List<Double> y = new ArrayList<>();
  SimpleMatrix cost;
  SimpleMatrix x;
  SimpleMatrix z;

  private final Random random;

  /** For each of the n rows, its block and its place there. */
  private final int[] block;

  private final int[] index;

  /** Random Aᵢ and Hⱼ, each with this fraction of its entries filled. */
  Planted(long seed, List<Integer> sizes, int m, int l, double density) {
    this.sizes = sizes;
    random = new Random(seed);
    n = sizes.stream().mapToInt(Math::abs).sum();
    block = new int[n];
    index = new int[n];
    for (int k = 0, row = 0; k < sizes.size(); k++) {
      for (int i = 0; i < Math.abs(sizes.get(k)); i++, row++) {
        block[row] = k;
        index[row] = i;
      }
    }
    DoubleSupplier entry = () -> random.nextDouble() < density ? random.nextGaussian() : 0;
    for (int i = 0; i < m + l; i++) {
      (i < m ? constraints : terms).add(symmetric(entry));
      (i < m ? y : targets).add(random.nextGaussian());
    }
    cost = new SimpleMatrix(n, n);
    x = SimpleMatrix.identity(n);
    z = SimpleMatrix.identity(n);
  }

  /** Up to three blocks, of either kind; m and l run from 0 to past the number of unknowns. */
  static Planted any(long seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    List<Integer> sizes = new ArrayList<>();
    int unknowns = 0;
    for (int k = random.nextInt(3); k >= 0; k--) {
      int order = 1 + random.nextInt(7);
      sizes.add(random.nextInt(4) == 0 ? -order : order);
      unknowns += sizes.get(sizes.size() - 1) < 0 ? order : order * (order + 1) / 2;
    }
    int m = random.nextInt(5) == 0 ? 0 : random.nextInt(unknowns + 2);
    int l = random.nextInt(3) == 0 ? 0 : random.nextInt(unknowns + 2);
    return new Planted(seed, sizes, m, l, random.nextBoolean() ? 1 : 0.3);
  }

  /** Makes a complementary pair optimal. */
  Planted withOptimum() {
    SimpleMatrix basis = orthogonal();
    double[] primal = random.doubles(n, -2, 2).toArray();
    x = compose(basis, i -> primal[i] > 0 ? 0.1 + primal[i] : 0);
    z = compose(basis, i -> primal[i] > 0 ? 0 : 0.1 - primal[i]);
    return feasibleAtPoint();
  }

  /** The same for a linear problem with y = 0, so that C = Z and the optimum is 0. */
  Planted withZeroOptimum() {
    terms.clear();
    targets.clear();
    y.replaceAll(multiplier -> 0.0);
    return withOptimum();
  }

  /** Makes optimal a pair whose positive eigenvalues spread over this many decades. */
  Planted withGradedOptimum(double decades) {
    SimpleMatrix basis = orthogonal();
    double[] exponents = random.doubles(n, 0, decades).toArray();
    x = compose(basis, i -> i % 2 == 0 ? Math.pow(10, -exponents[i]) : 0);
    z = compose(basis, i -> i % 2 == 0 ? 0 : Math.pow(10, exponents[i]));
    return feasibleAtPoint();
  }

  /** Makes a point feasible that has X•Z = n and lies this far from the central path. */
  Planted withStart(double distance) {
    SimpleMatrix basis = orthogonal();
    double[] roots = random.doubles(n, 0.5, 2).toArray();
    SimpleMatrix inverseRoot = compose(basis, i -> 1 / roots[i]);
    SimpleMatrix away = symmetric(random::nextGaussian);
    away = away.minus(SimpleMatrix.identity(n).scale(away.trace() / n));
    away = away.scale(n == 1 ? 0 : distance / away.normF());
    x = compose(basis, i -> roots[i] * roots[i]);
    z = inverseRoot.mult(SimpleMatrix.identity(n).plus(away)).mult(inverseRoot);
    return feasibleAtPoint();
  }

  /** Adds a constraint that conflicts with the others. The dual stays strictly feasible. */
  Planted withPrimalInfeasibility() {
    withStart(0.2);
    SimpleMatrix last = semidefinite();
    double value = -0.1 - random.nextDouble();
    for (int i = 0; i < constraints.size(); i++) {
      double factor = random.nextGaussian();
      last = last.plus(factor, constraints.get(i));
      value += factor * rightSides.get(i);
    }
    constraints.add(last);
    rightSides.add(value);
    return this;
  }

  /** Makes the objective fall along a ray that no row sees. The primal stays strictly feasible. */
  Planted withDualInfeasibility() {
    SimpleMatrix ray = semidefinite();
    SimpleMatrix unit = ray.divide(ray.normF());
    constraints.replaceAll(a -> without(unit, a));
    terms.replaceAll(h -> without(unit, h));
    withStart(0.2);
    cost = cost.plus(-dot(cost, unit) - 0.1 - random.nextDouble(), unit);
    return this;
  }

  /** Multiplies each constraint by a factor between 10⁻ᵈ and 10ᵈ, which changes no solution. */
  Planted withRowsScaled(double decades) {
    for (int i = 0; i < constraints.size(); i++) {
      withRowScaled(i, Math.pow(10, decades * (2 * random.nextDouble() - 1)));
    }
    return this;
  }

  /** Multiplies one constraint by a factor. */
  Planted withRowScaled(int row, double factor) {
    constraints.set(row, constraints.get(row).scale(factor));
    rightSides.set(row, rightSides.get(row) * factor);
    return this;
  }

  /** Changes the units, so that X is multiplied by one factor and Z by the other. */
  Planted withUnits(double primal, double dual) {
    x = x.scale(primal);
    cost = cost.scale(dual);
    rightSides.replaceAll(b -> b * primal);
    terms.replaceAll(h -> h.scale(Math.sqrt(dual / primal)));
    targets.replaceAll(a -> a * Math.sqrt(dual * primal));
    return this;
  }

  QsdpProblem problem() {
    return QsdpProblem.of(sizes, sparse(cost))
        .withConstraints(constraints.stream().map(this::sparse).toList(), array(rightSides))
        .withQuadraticTerms(terms.stream().map(this::sparse).toList(), array(targets));
  }

  Point point() {
    return new Point(blocks(x), BlockMatrix.of(DiagonalMatrix.of(array(y))), blocks(z));
  }

  double objective() {
    double value = dot(cost, x);
    for (int j = 0; j < terms.size(); j++) {
      double image = dot(terms.get(j), x);
      value += image * image / 2 - targets.get(j) * image;
    }
    return value;
  }

  /** Q(S) = Σ (Hⱼ•S) Hⱼ. */
  SimpleMatrix quadratic(SimpleMatrix s) {
    SimpleMatrix sum = new SimpleMatrix(n, n);
    for (SimpleMatrix h : terms) {
      sum = sum.plus(dot(h, s), h);
    }
    return sum;
  }

  /** Whether this entry lies inside the blocks. */
  boolean isFree(int i, int j) {
    return block[i] == block[j] && (i == j || sizes.get(block[i]) > 0);
  }

  static double dot(SimpleMatrix a, SimpleMatrix b) {
    return a.elementMult(b).elementSum();
  }

  static SimpleMatrix full(BlockMatrix matrix) {
    return new SimpleMatrix(matrix.toArray());
  }

  /** Chooses b and C so that (X, y, Z) is feasible. */
  private Planted feasibleAtPoint() {
    cost = z.minus(quadratic(x));
    for (int i = 0; i < constraints.size(); i++) {
      rightSides.add(dot(constraints.get(i), x));
      cost = cost.plus(y.get(i), constraints.get(i));
    }
    for (int j = 0; j < terms.size(); j++) {
      cost = cost.plus(targets.get(j), terms.get(j));
    }
    return this;
  }

  /** Projects a matrix off a unit one. What is left of a multiple of it is exactly zero. */
  private static SimpleMatrix without(SimpleMatrix unit, SimpleMatrix a) {
    SimpleMatrix rest = a.plus(-dot(a, unit), unit);
    return rest.normF() < 1e-9 ? rest.scale(0) : rest;
  }

  private SimpleMatrix semidefinite() {
    double fill = random.nextBoolean() ? 1 : 0.4;
    return compose(orthogonal(), i -> i == 0 || random.nextDouble() < fill ? 0.5 + i % 3 : 0);
  }

  private SimpleMatrix symmetric(DoubleSupplier entry) {
    SimpleMatrix matrix = new SimpleMatrix(n, n);
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        matrix.set(i, j, isFree(i, j) ? entry.getAsDouble() : 0);
        matrix.set(j, i, matrix.get(i, j));
      }
    }
    return matrix;
  }

  /** The Cayley transform of a skew matrix, which keeps the blocks. */
  private SimpleMatrix orthogonal() {
    SimpleMatrix first = symmetric(random::nextGaussian);
    SimpleMatrix second = symmetric(random::nextGaussian);
    SimpleMatrix skew = first.mult(second).minus(second.mult(first)).divide(n);
    return SimpleMatrix.identity(n).plus(skew).solve(SimpleMatrix.identity(n).minus(skew));
  }

  private SimpleMatrix compose(SimpleMatrix basis, IntToDoubleFunction value) {
    double[] values = IntStream.range(0, n).mapToDouble(value).toArray();
    return basis.mult(SimpleMatrix.diag(values)).mult(basis.transpose());
  }

  private SparseMatrix sparse(SimpleMatrix matrix) {
    SparseMatrix.Builder builder = SparseMatrix.builder();
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        if (isFree(i, j)) {
          builder.add(block[i], index[i], index[j], matrix.get(i, j));
        }
      }
    }
    return builder.build();
  }

  private BlockMatrix blocks(SimpleMatrix matrix) {
    List<Block> blocks = new ArrayList<>();
    int corner = 0;
    for (int size : sizes) {
      int end = corner + Math.abs(size);
      SimpleMatrix part = matrix.extractMatrix(corner, end, corner, end);
      blocks.add(
          size > 0
              ? SymmetricMatrix.of(size, part::get)
              : DiagonalMatrix.of(
                  IntStream.range(0, -size).mapToDouble(i -> part.get(i, i)).toArray()));
      corner = end;
    }
    return new BlockMatrix(blocks);
  }

  private static double[] array(List<Double> numbers) {
    return numbers.stream().mapToDouble(number -> number).toArray();
  }
}
