package org.qsdp.hkm.block;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.SparseMatrix;

/**
 * The parts of the rows B₁, B₂, ... that lie in one block, in the order of the rows.
 *
 * <p>A <em>place</em> is a position of the lower triangle that some part uses. Places are numbered
 * from the last part backwards, so the parts from any one onwards use only the first few places. A
 * column of the Schur matrix then needs a product at those places alone.
 */
public final class BlockRows {
  /** Rows that fill this fraction of a block are dense: the kernels then beat the sparse loops. */
  public static final double DENSE = 0.25;

  /** In a block with fewer places, the calls of the kernels cost more than they save. */
  private static final int LEAST_DENSE_PLACES = 32;

  /** Entries {@code from} up to {@code to} of a data matrix, which is row number {@code owner}. */
  private record Part(int owner, SparseMatrix matrix, int from, int to) {}

  /** For each part, its row of B. */
  public final int[] owner;

  /** Part t has the entries from start[t] up to start[t + 1]. */
  final int[] start;

  /** For each entry, its place. */
  final int[] place;

  /** For each entry, its value in N, where the part is N + Nᵀ: halved on the diagonal. */
  final double[] value;

  /** For each place, its row. */
  final int[] row;

  /** For each place, its column, which is 0 in a diagonal block. */
  final int[] column;

  /** How many places the parts from t onwards use. */
  public final int[] placesFrom;

  /** One number a place. */
  public final double[] samples;

  /** The same rows on the kernels, if they are dense. */
  private final @Nullable RowTable table;

  private BlockRows(int size, List<Part> parts, int rows, Kernels kernels) {
    int n = Math.abs(size);
    owner = new int[parts.size()];
    start = new int[owner.length + 1];
    for (int t = 0; t < owner.length; t++) {
      owner[t] = parts.get(t).owner();
      start[t + 1] = start[t] + parts.get(t).to() - parts.get(t).from();
    }
    place = new int[start[owner.length]];
    value = new double[place.length];
    placesFrom = new int[owner.length + 1];
    int[] numberAt = new int[Math.max(size, 1) * n];
    int[] positions = new int[Math.min(place.length, numberAt.length)];
    int places = 0;
    for (int t = owner.length - 1; t >= 0; t--) {
      SparseMatrix matrix = parts.get(t).matrix();
      for (int e = start[t], k = parts.get(t).from(); e < start[t + 1]; e++, k++) {
        int position = (size < 0 ? 0 : matrix.column(k)) * n + matrix.row(k);
        if (numberAt[position] == 0) {
          positions[places] = position;
          numberAt[position] = ++places;
        }
        place[e] = numberAt[position] - 1;
        value[e] = matrix.value(k) * (matrix.row(k) == matrix.column(k) ? 0.5 : 1);
      }
      placesFrom[t] = places;
    }
    row = new int[places];
    column = new int[places];
    for (int p = 0; p < places; p++) {
      row[p] = positions[p] % n;
      column[p] = positions[p] / n;
    }
    samples = new double[places];
    double triangle = size < 0 ? n : n * (n + 1.0) / 2;
    boolean dense = places >= LEAST_DENSE_PLACES && place.length >= DENSE * rows * triangle;
    table = dense ? tabulate(new RowTable(places, rows, kernels)) : null;
  }

  /**
   * Cuts the rows into their blocks. Dense ones are copied to the kernels, which must stay open.
   */
  public static BlockRows[] split(List<Integer> sizes, List<SparseMatrix> rows, Kernels kernels) {
    List<List<Part>> parts = new ArrayList<>();
    for (int k = 0; k < sizes.size(); k++) {
      parts.add(new ArrayList<>());
    }
    for (int i = 0; i < rows.size(); i++) {
      SparseMatrix matrix = rows.get(i);
      for (int from = 0, to = 1; to <= matrix.size(); to++) {
        if (to == matrix.size() || matrix.block(to) != matrix.block(from)) {
          parts.get(matrix.block(from)).add(new Part(i, matrix, from, to));
          from = to;
        }
      }
    }
    BlockRows[] blocks = new BlockRows[sizes.size()];
    for (int k = 0; k < blocks.length; k++) {
      blocks[k] = new BlockRows(sizes.get(k), parts.get(k), rows.size(), kernels);
    }
    return blocks;
  }

  /** Whether the rows are dense enough here to go through the kernels. */
  public boolean areDense() {
    return table != null;
  }

  /** Sets the samples to S + Sᵀ at the first few places, from the lower triangle of S = Sᵀ. */
  public void sample(double[][] s, int places) {
    for (int p = 0; p < places; p++) {
      samples[p] = 2 * s[column[p]][row[p]];
    }
  }

  /** Adds Bᵢ•S to out[i], where the samples hold S + Sᵀ. */
  public void addInnerProducts(double[] out) {
    if (table != null) {
      table.addProducts(samples, out);
    } else {
      addInnerProducts(0, out);
    }
  }

  /** The same for the parts from this one on. */
  void addInnerProducts(int firstPart, double[] out) {
    for (int t = firstPart, e = start[t]; t < owner.length; t++) {
      double sum = 0;
      int end = start[t + 1];
      // Four terms at a time, because on dense data one running sum waits on every addition.
      for (; e + 3 < end; e += 4) {
        sum +=
            (value[e] * samples[place[e]] + value[e + 1] * samples[place[e + 1]])
                + (value[e + 2] * samples[place[e + 2]] + value[e + 3] * samples[place[e + 3]]);
      }
      for (; e < end; e++) {
        sum += value[e] * samples[place[e]];
      }
      out[owner[t]] += sum;
    }
  }

  /** S ← S + α Σ vᵢBᵢ. */
  public void addCombination(double alpha, double[] v, double[][] s) {
    if (table != null) {
      table.combine(alpha, v, samples);
    } else {
      Arrays.fill(samples, 0);
      for (int t = 0; t < owner.length; t++) {
        addToSamples(alpha * v[owner[t]], t);
      }
    }
    for (int p = 0; p < samples.length; p++) {
      addWithMirror(p, samples[p], s);
    }
  }

  /** Adds Bᵢ•(Diag(X) Bᵢ Diag(W)) to out[i]: the size of Bᵢ•(X Bᵢ W) if nothing cancels in it. */
  public void addUncancelled(double[][] x, double[][] w, double[] out) {
    for (int p = 0; p < samples.length; p++) {
      int i = row[p];
      int j = column[p];
      samples[p] =
          x.length == 1 || i == j ? 4 * x[j][i] * w[j][i] : x[i][i] * w[j][j] + x[j][j] * w[i][i];
    }
    for (int t = 0; t < owner.length; t++) {
      double sum = 0;
      for (int e = start[t], end = start[t + 1]; e < end; e++) {
        sum += value[e] * value[e] * samples[place[e]];
      }
      out[owner[t]] += sum;
    }
  }

  /** S ← S + one part. */
  void addPart(int part, double[][] s) {
    for (int e = start[part]; e < start[part + 1]; e++) {
      addWithMirror(place[e], value[e], s);
    }
  }

  private RowTable tabulate(RowTable empty) {
    for (int t = 0; t < owner.length; t++) {
      Arrays.fill(samples, 0);
      addToSamples(1, t);
      empty.set(owner[t], samples);
    }
    return empty;
  }

  private void addToSamples(double factor, int part) {
    for (int e = start[part], end = start[part + 1]; e < end; e++) {
      samples[place[e]] += factor * value[e];
    }
  }

  private void addWithMirror(int p, double amount, double[][] s) {
    if (s.length == 1 || row[p] == column[p]) {
      s[column[p]][row[p]] += 2 * amount;
    } else {
      s[column[p]][row[p]] += amount;
      s[row[p]][column[p]] += amount;
    }
  }
}
