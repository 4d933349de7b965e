package org.qsdp.ncm.presolve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.ncm.Cliques;
import org.qsdp.ncm.Conflict;
import org.qsdp.ncm.Face;
import org.qsdp.ncm.Margin;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The principal blocks of X that the constraints hold at a singular or indefinite matrix: pairs
 * near ±1, and blocks of fixed entries. An indefinite one is a conflict. A singular one, F with Fv
 * = 0, forces Xv = 0 for v padded with zeros.
 */
public final class TightBlocks {
  private final NcmProblem problem;
  private final Margin margin;
  private final List<double[]> nullVectors = new ArrayList<>();
  private double lowest = Double.POSITIVE_INFINITY;
  private double[] witness = new double[0];
  private @Nullable Conflict conflict;
  private Face face = Face.WHOLE_CONE;

  private TightBlocks(NcmProblem problem, Margin margin) {
    this.problem = problem;
    this.margin = margin;
  }

  /** Looks for the blocks that leave no room for the margin. */
  public static TightBlocks find(NcmProblem problem, Margin margin, Kernels kernels) {
    TightBlocks found = new TightBlocks(problem, margin);
    if (!problem.isConstrained()) {
      return found;
    }
    found.tryPairs();
    Cliques pinned = new Cliques(problem.order(), (i, j) -> !Double.isNaN(problem.pinned(i, j)));
    pinned.cover().stream()
        .filter(block -> block.length > 2)
        .forEach(block -> found.tryBlock(block, kernels));
    double[] v = found.witness;
    if (v.length > 0) {
      found.conflict =
          Conflict.of(problem, kernels, SymmetricMatrix.of(v.length, (i, j) -> -v[i] * v[j]));
    }
    if (!Margin.RELAXED.isRuledOutBy(found.lowest)) {
      found.face = Face.annihilating(found.nullVectors);
    }
    return found;
  }

  /** The conflict of the tightest block with the margin, if there is one. */
  public Optional<Conflict> conflict() {
    return Optional.ofNullable(conflict);
  }

  /** The face that the singular blocks leave. */
  public Face face() {
    return face;
  }

  private void tryPairs() {
    for (int j = 0; j < problem.order(); j++) {
      for (int i = j + 1; i < problem.order(); i++) {
        double nearestZero =
            problem.isFixed(i, j)
                ? problem.matrix().get(i, j)
                : Math.min(Math.max(0, problem.lower(i, j)), problem.upper(i, j));
        double room = 1 - Math.abs(nearestZero) - problem.minEigenvalue();
        if (nearestZero != 0 && margin.isRuledOutBy(room)) {
          double[] vector = {Math.sqrt(0.5), -Math.copySign(Math.sqrt(0.5), nearestZero)};
          keep(room, new int[] {i, j}, vector, !Double.isNaN(problem.pinned(i, j)));
        }
      }
    }
  }

  private void tryBlock(int[] block, Kernels kernels) {
    int size = block.length;
    SymmetricMatrix fixed = SymmetricMatrix.of(size, (i, j) -> problem.pinned(block[i], block[j]));
    try (Kernels arena = kernels.nested()) {
      Matrix part = arena.matrix(size, size);
      fixed.copyLowerTo(part);
      part.addToDiagonal(-problem.minEigenvalue() - Margin.LEAST_ROOM);
      if (arena.cholesky(part)) {
        return;
      }
      fixed.copyLowerTo(part);
      part.addToDiagonal(-problem.minEigenvalue());
      double[] rooms = new double[size];
      arena.eigen(part, rooms);
      // The largest eigenvalue is 1 − τ or more, which is no null direction however small it is.
      for (int k = 0; k < size - 1 && margin.isRuledOutBy(rooms[k]); k++) {
        double[] vector = new double[size];
        part.readColumn(k, vector);
        keep(rooms[k], block, vector, true);
      }
    }
  }

  private void keep(double room, int[] block, double[] eigenvector, boolean pinned) {
    boolean isNull = pinned && !Margin.RELAXED.isRuledOutBy(room);
    if (!isNull && room >= lowest) {
      return;
    }
    double[] padded = new double[problem.order()];
    for (int k = 0; k < block.length; k++) {
      padded[block[k]] = eigenvector[k];
    }
    if (isNull) {
      nullVectors.add(padded);
    }
    if (room < lowest) {
      lowest = room;
      witness = padded;
    }
  }
}
