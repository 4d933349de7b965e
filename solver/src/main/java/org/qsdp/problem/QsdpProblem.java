package org.qsdp.problem;

import java.util.List;
import java.util.stream.Stream;

/**
 * Minimise ½ Σ (Hⱼ•X)² − Σ aⱼ Hⱼ•X + C•X subject to Aᵢ•X = bᵢ and X ⪰ 0, over block-diagonal X.
 * Without the Hⱼ it is a linear semidefinite program.
 */
public final class QsdpProblem implements Problem {
  private final List<Integer> blockSizes;
  private final SparseMatrix cost;
  private final List<SparseMatrix> constraints;
  private final double[] rightSides;
  private final List<SparseMatrix> quadraticTerms;
  private final double[] targets;

  private QsdpProblem(
      List<Integer> blockSizes,
      SparseMatrix cost,
      List<SparseMatrix> constraints,
      double[] rightSides,
      List<SparseMatrix> quadraticTerms,
      double[] targets) {
    this.blockSizes = List.copyOf(blockSizes);
    this.cost = cost;
    this.constraints = List.copyOf(constraints);
    this.rightSides = rightSides.clone();
    this.quadraticTerms = List.copyOf(quadraticTerms);
    this.targets = targets.clone();
  }

  /** The problem min C•X over one dense block, to which constraints and terms can be added. */
  public static QsdpProblem of(double[][] cost) {
    return of(List.of(cost.length), SparseMatrix.of(cost));
  }

  /** The problem min C•X over blocks of the given orders; a negative one is a diagonal block. */
  public static QsdpProblem of(List<Integer> blockSizes, SparseMatrix cost) {
    if (blockSizes.isEmpty() || blockSizes.contains(0)) {
      throw new InvalidProblemException("A problem needs at least one block, and none of size 0.");
    }
    double[] none = {};
    QsdpProblem problem = new QsdpProblem(blockSizes, cost, List.of(), none, List.of(), none);
    problem.requireFit("C", cost);
    return problem;
  }

  /** Sets the constraints Aᵢ•X = bᵢ. They may be linearly dependent. */
  public QsdpProblem withConstraints(List<SparseMatrix> matrices, double... rightSides) {
    requirePairs("A", matrices, "b", rightSides);
    return new QsdpProblem(blockSizes, cost, matrices, rightSides, quadraticTerms, targets);
  }

  /** Sets the matrices Hⱼ and the numbers aⱼ of the quadratic part. */
  public QsdpProblem withQuadraticTerms(List<SparseMatrix> matrices, double... targets) {
    requirePairs("H", matrices, "a", targets);
    return new QsdpProblem(blockSizes, cost, constraints, rightSides, matrices, targets);
  }

  /** The orders of the blocks, negative for a diagonal block. */
  public List<Integer> blockSizes() {
    return blockSizes;
  }

  /** The matrix C. */
  public SparseMatrix cost() {
    return cost;
  }

  /** The m matrices Aᵢ. */
  public List<SparseMatrix> constraints() {
    return constraints;
  }

  /** A copy of b. */
  public double[] rightSides() {
    return rightSides.clone();
  }

  /** The l matrices Hⱼ. */
  public List<SparseMatrix> quadraticTerms() {
    return quadraticTerms;
  }

  /** A copy of a. */
  public double[] targets() {
    return targets.clone();
  }

  @Override
  public int order() {
    return blockSizes.stream().mapToInt(Math::abs).sum();
  }

  @Override
  public Shape.General shape() {
    long nonzeros =
        Stream.concat(constraints.stream(), quadraticTerms.stream())
            .mapToLong(SparseMatrix::size)
            .sum();
    return new Shape.General(blockSizes, rightSides.length, targets.length, nonzeros + cost.size());
  }

  private void requirePairs(
      String matrixName, List<SparseMatrix> matrices, String numberName, double[] numbers) {
    if (matrices.size() != numbers.length) {
      throw new InvalidProblemException(
          "%s has %s matrices, but %s has %s numbers."
              .formatted(matrixName, matrices.size(), numberName, numbers.length));
    }
    for (int k = 0; k < numbers.length; k++) {
      requireFit(matrixName + (k + 1), matrices.get(k));
      if (!Double.isFinite(numbers[k])) {
        throw new InvalidProblemException(numberName + (k + 1) + " is " + numbers[k] + ".");
      }
    }
  }

  private void requireFit(String name, SparseMatrix matrix) {
    for (int k = 0; k < matrix.size(); k++) {
      int size = matrix.block(k) < blockSizes.size() ? blockSizes.get(matrix.block(k)) : 0;
      if (matrix.row(k) >= Math.abs(size) || (size < 0 && matrix.row(k) != matrix.column(k))) {
        String entry = SparseMatrix.describe(matrix.block(k), matrix.row(k), matrix.column(k));
        throw new InvalidProblemException(entry + " of " + name + " lies outside the blocks.");
      }
    }
  }
}
