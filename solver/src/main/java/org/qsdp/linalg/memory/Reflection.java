package org.qsdp.linalg.memory;

/** Moves entries to their mirror images: across the diagonal, or from left to right. */
public final class Reflection {
  /** A tile of this order keeps the rows of the upper triangle in the first cache. */
  private static final int TILE = 32;

  private Reflection() {}

  /** Copies the lower triangle of a square onto the upper. */
  public static void mirrorLower(Region square) {
    reflect(square, false);
  }

  /** Gives each entry of a square the mean of itself and its mirror image. */
  public static void symmetrise(Region square) {
    reflect(square, true);
  }

  /** Puts the columns in the opposite order. */
  public static void reverseColumns(Region region) {
    if (region.storage.isSingle()) {
      reverseSingleColumns(region);
      return;
    }
    double[] left = region.storage.staging(0, region.rows());
    double[] right = region.storage.staging(1, region.rows());
    for (int j = 0, mirror = region.columns() - 1; j < mirror; j++, mirror--) {
      region.readColumn(j, left);
      region.readColumn(mirror, right);
      region.writeColumn(j, right);
      region.writeColumn(mirror, left);
    }
  }

  private static void reverseSingleColumns(Region region) {
    int rows = region.rows();
    float[] left = region.storage.singleStaging(0, rows);
    float[] right = region.storage.singleStaging(1, rows);
    for (int j = 0, mirror = region.columns() - 1; j < mirror; j++, mirror--) {
      region.read(0, j, rows, left, 0);
      region.read(0, mirror, rows, right, 0);
      region.write(0, j, rows, right, 0);
      region.write(0, mirror, rows, left, 0);
    }
  }

  private static void reflect(Region square, boolean average) {
    int n = square.rows();
    if (n != square.columns()) {
      throw new IllegalArgumentException(square + " is not square");
    }
    double[] lower = square.storage.staging(0, TILE * TILE);
    double[] upper = square.storage.staging(1, TILE * TILE);
    for (int left = 0; left < n; left += TILE) {
      int width = Math.min(TILE, n - left);
      for (int top = left; top < n; top += TILE) {
        int height = Math.min(TILE, n - top);
        Region below = tile(square, top, left, height, width);
        Region above = tile(square, left, top, width, height);
        below.read(lower);
        if (average || top == left) {
          above.read(upper);
        }
        for (int j = 0; j < width; j++) {
          for (int i = top == left ? j : 0; i < height; i++) {
            double entry = lower[i + j * height];
            upper[j + i * width] = average ? (entry + upper[j + i * width]) / 2 : entry;
            lower[i + j * height] = upper[j + i * width];
            if (top == left) {
              upper[i + j * width] = upper[j + i * width];
            }
          }
        }
        if (average) {
          below.write(lower);
        }
        above.write(upper);
      }
    }
  }

  private static Region tile(Region whole, int row, int column, int height, int width) {
    return new Region(
        whole.storage, whole.index(row, column, height), height, width, whole.stride());
  }
}
