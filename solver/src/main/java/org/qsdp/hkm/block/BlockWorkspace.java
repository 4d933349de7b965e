package org.qsdp.hkm.block;

import java.util.List;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;

/** Room in which the kernels work on one block at a time, and the copies to and from it. */
public final class BlockWorkspace {
  /** So many columns of a transposition stay in the first-level cache. */
  private static final int TILE = 32;

  public final Kernels kernels;
  private final Matrix[] room = new Matrix[3];

  /** Takes room for three copies of the largest block from the kernels. */
  public BlockWorkspace(Kernels kernels, List<Integer> sizes) {
    this.kernels = kernels;
    int largest = Blocks.largestOrder(sizes);
    for (int slot = 0; slot < room.length; slot++) {
      room[slot] = kernels.matrix(largest, largest);
    }
  }

  /** A square matrix in one of three slots, with any contents. */
  public Matrix square(int slot, int n) {
    return room[slot].reshaped(n, n);
  }

  /** A copy of the first few columns, in one of three slots. */
  public Matrix load(int slot, double[][] columns, int count) {
    Matrix copy = room[slot].reshaped(columns[0].length, count);
    for (int j = 0; j < count; j++) {
      copy.writeColumn(j, columns[j]);
    }
    return copy;
  }

  static void writeLower(double[][] from, Matrix to) {
    for (int j = 0; j < from.length; j++) {
      to.writeColumn(j, j, from[j]);
    }
  }

  /** Copies the lower triangle into an array of columns, and leaves the upper as it is. */
  public static void readLower(Matrix from, double[][] to) {
    for (int j = 0; j < to.length; j++) {
      from.readColumn(j, j, to[j]);
    }
  }

  /** Copies the lower triangle onto the upper, a few columns at a time to stay in the cache. */
  public static void mirror(double[][] a) {
    for (int left = 0; left < a.length; left += TILE) {
      mirrorColumns(a, left, Math.min(left + TILE, a.length));
    }
  }

  private static void mirrorColumns(double[][] a, int from, int to) {
    for (int i = from + 1; i < a.length; i++) {
      double[] target = a[i];
      for (int j = from, end = Math.min(to, i); j < end; j++) {
        target[j] = a[j][i];
      }
    }
  }
}
