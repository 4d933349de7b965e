package org.qsdp.ncm.presolve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.ncm.Conflict;
import org.qsdp.ncm.Margin;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Looks, before any iteration, for a principal block of X that the constraints hold at a singular
 * or indefinite matrix: a pair held near ±1, or a block of fixed entries. The iteration would find
 * the same, but slowly.
 */
public final class TightBlocks {
  private final NcmProblem problem;
  private final double[] witness;
  private double lowest = 1;

  private TightBlocks(NcmProblem problem) {
    this.problem = problem;
    witness = new double[problem.order()];
  }

  /** The conflict of the tightest block, if it leaves no room for the margin. */
  public static Optional<Conflict> find(NcmProblem problem, Margin margin, Kernels kernels) {
    if (!problem.isConstrained()) {
      return Optional.empty();
    }
    TightBlocks search = new TightBlocks(problem);
    search.tryPairs();
    search.tryFixedBlocks(kernels);
    if (!margin.isRuledOutBy(search.lowest - problem.minEigenvalue())) {
      return Optional.empty();
    }
    double[] v = search.witness;
    return Optional.of(
        Conflict.of(problem, kernels, SymmetricMatrix.of(v.length, (i, j) -> -v[i] * v[j])));
  }

  private void tryPairs() {
    for (int j = 0; j < witness.length; j++) {
      for (int i = j + 1; i < witness.length; i++) {
        double nearestZero =
            problem.isFixed(i, j)
                ? problem.matrix().get(i, j)
                : Math.min(Math.max(0, problem.lower(i, j)), problem.upper(i, j));
        if (1 - Math.abs(nearestZero) < lowest) {
          keep(
              1 - Math.abs(nearestZero),
              List.of(i, j),
              new double[] {1, -Math.signum(nearestZero)});
        }
      }
    }
  }

  /** Grows a block greedily from each asset that is in none yet. */
  private void tryFixedBlocks(Kernels kernels) {
    boolean[] covered = new boolean[witness.length];
    for (int seed = 0; problem.hasFixed() && seed < witness.length; seed++) {
      if (covered[seed]) {
        continue;
      }
      List<Integer> block = new ArrayList<>(List.of(seed));
      for (int i = 0; i < witness.length; i++) {
        int asset = i;
        if (block.stream().allMatch(member -> problem.isFixed(asset, member))) {
          block.add(asset);
          covered[asset] = true;
        }
      }
      if (block.size() > 2) {
        tryBlock(block, kernels);
      }
    }
  }

  private void tryBlock(List<Integer> block, Kernels kernels) {
    int size = block.size();
    try (Kernels arena = kernels.nested()) {
      Matrix part = arena.matrix(size, size);
      SymmetricMatrix.of(
              size, (i, j) -> i == j ? 1 : problem.matrix().get(block.get(i), block.get(j)))
          .copyLowerTo(part);
      double[] values = new double[size];
      arena.eigen(part, values);
      if (values[0] < lowest) {
        double[] vector = new double[size];
        part.readColumn(0, vector);
        keep(values[0], block, vector);
      }
    }
  }

  private void keep(double eigenvalue, List<Integer> block, double[] eigenvector) {
    lowest = eigenvalue;
    Arrays.fill(witness, 0);
    for (int k = 0; k < eigenvector.length; k++) {
      witness[block.get(k)] = eigenvector[k];
    }
  }
}
