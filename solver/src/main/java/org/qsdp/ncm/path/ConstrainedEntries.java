package org.qsdp.ncm.path;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.qsdp.linalg.Matrix;
import org.qsdp.ncm.Face;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/**
 * The entries of the scaled matrix that carry a multiplier, one equation each, listed down the
 * columns of the lower triangle. An entry is pinned (the diagonal, fixed entries), or it is soft (a
 * weight, in a proximal problem) and bounded in any combination. A proximal problem lists them all.
 */
final class ConstrainedEntries {
  /** An entry is heavy if its squared weight is this many times the least. */
  private static final double HEAVY = 1e6;

  /** A change that the margin absorbs, even in a few entries of a row. */
  private static final double NUDGE = 2e-11;

  final NcmProblem problem;
  final WeightScaling scaling;
  final double floor;
  final Face face;
  final int n;

  /** The most that the rank of X̂ can be on the face. */
  final int rank;

  final int size;

  /** The equations of column j are those from start[j], its diagonal, to start[j + 1]. */
  final int[] start;

  final int[] row;
  final boolean[] pinned;

  /** How many entries of the matrix the equation stands for: 1 or 2. */
  final double[] copies;

  /** The value that a pinned entry must have, and that another is drawn to. */
  final double[] target;

  /** The weight of a soft entry, or 0. */
  final double[] weight;

  /** The least positive weight, and at most 1. */
  final double leastWeight;

  /** X̂ / X. */
  final double[] scale;

  /** Bound k reads sign[k] × X̂[bounded[k]] − limit[k] = slack ≥ 0. */
  final int[] bounded;

  final double[] sign;
  final double[] limit;

  /** The bounds that are known to hold with equality. */
  private final BitSet active = new BitSet();

  /** The equations for X − floor × I in this face of the cone. */
  ConstrainedEntries(NcmProblem problem, double floor, Face face) {
    this.face = face;
    this.problem = problem;
    this.floor = floor;
    scaling = new WeightScaling(problem);
    n = problem.order();
    rank = n - face.nullVectors().size();
    start = new int[n + 1];
    row = listRows();
    size = row.length;
    pinned = new boolean[size];
    copies = new double[size];
    target = new double[size];
    weight = new double[size];
    scale = new double[size];
    int bounds = describeEntries();
    leastWeight = Arrays.stream(weight).filter(w -> w > 0).reduce(1, Math::min);
    bounded = new int[bounds];
    sign = new double[bounds];
    limit = new double[bounds];
    describeBounds();
  }

  /** Whether the diagonal alone is listed. */
  boolean isDiagonal() {
    return size == n;
  }

  boolean isOnFace() {
    return rank < n;
  }

  /** The trace of every feasible X̂. */
  double trace() {
    return IntStream.range(0, n).mapToDouble(j -> target[start[j]]).sum();
  }

  /** A•B for two symmetric matrices that are zero off the listed entries. */
  double dot(double[] a, double[] b) {
    double sum = 0;
    for (int e = 0; e < size; e++) {
      sum += copies[e] * a[e] * b[e];
    }
    return sum;
  }

  /** Adds each bound's number, with its sign, to its entry's. */
  void addBounds(double[] perBound, double[] perEntry) {
    for (int k = 0; k < bounded.length; k++) {
      perEntry[bounded[k]] += sign[k] * perBound[k];
    }
  }

  /** Puts the target of a bound's entry this far beyond that bound, which is active. */
  void drawTargetIn(int k, double beyond) {
    target[bounded[k]] = sign[k] * (limit[k] - beyond);
    active.set(k);
  }

  /**
   * X with each heavy entry where its multiplier puts it, if that is only a nudge away, and on its
   * bound if that is known to be active. Under such a weight even rounding shows in the distance.
   */
  SymmetricMatrix withHeavyEntries(SymmetricMatrix x, double[] y, double t) {
    BitSet onLower = new BitSet();
    BitSet onUpper = new BitSet();
    active.stream().forEach(k -> (sign[k] > 0 ? onLower : onUpper).set(bounded[k]));
    return SymmetricMatrix.ofColumns(
        n,
        (j, column) -> {
          x.readLowerColumn(j, column);
          for (int e = start[j]; e < start[j + 1]; e++) {
            int i = row[e];
            if (onLower.get(e) || onUpper.get(e)) {
              column[i] = onLower.get(e) ? problem.lower(i, j) : problem.upper(i, j);
            } else if (weight[e] > HEAVY * leastWeight) {
              double wanted = problem.matrix().get(i, j) - y[e] / (t * weight[e] * scale[e]);
              column[i] = Math.abs(wanted - column[i]) <= NUDGE ? wanted : column[i];
            }
          }
        });
  }

  /** Reads the listed entries of a symmetric matrix. */
  void gather(Matrix matrix, double[] values) {
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      matrix.readColumn(j, j, column);
      for (int e = start[j]; e < start[j + 1]; e++) {
        values[e] = column[row[e]];
      }
    }
  }

  /** Writes the symmetric matrix with these entries, and zeros elsewhere. */
  void scatter(double[] values, Matrix matrix) {
    write((j, column) -> Arrays.fill(column, j, n, 0), values, matrix);
  }

  /** Writes the symmetric matrix with these entries, and those of Ĝ elsewhere. */
  void scatterOverInput(double[] values, Matrix matrix) {
    write(this::readScaledInput, values, matrix);
  }

  /** The matrix with these entries times X̂ / X, as multipliers scale back, and zeros elsewhere. */
  SymmetricMatrix unscaledMultipliers(double[] values) {
    return SymmetricMatrix.ofColumns(
        n,
        (j, column) -> {
          Arrays.fill(column, j, n, 0);
          for (int e = start[j]; e < start[j + 1]; e++) {
            column[row[e]] = scale[e] * values[e];
          }
        });
  }

  private void write(SymmetricMatrix.Columns background, double[] values, Matrix matrix) {
    double[] column = new double[n];
    for (int j = 0; j < n; j++) {
      if (start[j + 1] - start[j] < n - j) {
        background.fill(j, column);
      }
      for (int e = start[j]; e < start[j + 1]; e++) {
        column[row[e]] = values[e];
      }
      matrix.writeColumn(j, j, column);
    }
  }

  private void readScaledInput(int j, double[] column) {
    problem.matrix().readLowerColumn(j, column);
    for (int i = j; i < n; i++) {
      column[i] *= scaling.at(i, j);
    }
  }

  private int[] listRows() {
    IntStream.Builder rows = IntStream.builder();
    for (int j = 0, count = 0; j < n; start[++j] = count) {
      for (int i = j; i < n; i++) {
        if (scaling.isProximal() || isPinned(i, j) || countBounds(i, j) > 0) {
          rows.add(i);
          count++;
        }
      }
    }
    return rows.build().toArray();
  }

  /** Returns the number of bounds. */
  private int describeEntries() {
    int bounds = 0;
    for (int j = 0; j < n; j++) {
      for (int e = start[j]; e < start[j + 1]; e++) {
        int i = row[e];
        pinned[e] = isPinned(i, j);
        copies[e] = i == j ? 1 : 2;
        scale[e] = scaling.at(i, j);
        target[e] = scale[e] * unscaledTarget(i, j);
        weight[e] = scaling.isProximal() && !pinned[e] ? scaling.weight(i, j) : 0;
        bounds += pinned[e] ? 0 : countBounds(i, j);
      }
    }
    return bounds;
  }

  private void describeBounds() {
    for (int j = 0, k = 0; k < bounded.length; j++) {
      for (int e = start[j]; e < start[j + 1]; e++) {
        for (int side = -1; side <= 1 && !pinned[e]; side += 2) {
          double signed = side > 0 ? problem.lower(row[e], j) : -problem.upper(row[e], j);
          if (canBind(signed)) {
            bounded[k] = e;
            sign[k] = side;
            limit[k++] = scale[e] * signed;
          }
        }
      }
    }
  }

  private double unscaledTarget(int i, int j) {
    if (i == j) {
      return 1 - floor;
    }
    double entry = isPinned(i, j) ? problem.pinned(i, j) : problem.matrix().get(i, j);
    return Double.isNaN(entry) ? 0 : entry;
  }

  /**
   * Off a face the floor may be lowered, and a bound at ±(1 − τ) is then a bound like any other.
   */
  private boolean isPinned(int i, int j) {
    if (isOnFace()) {
      return !Double.isNaN(problem.pinned(i, j));
    }
    return i == j || problem.isFixed(i, j) || problem.lower(i, j) == problem.upper(i, j);
  }

  private int countBounds(int i, int j) {
    return (canBind(problem.lower(i, j)) ? 1 : 0) + (canBind(-problem.upper(i, j)) ? 1 : 0);
  }

  /** No correlation is below −1, so a lower bound there says nothing. */
  private static boolean canBind(double lowerBound) {
    return lowerBound > -1;
  }
}
