package org.qsdp.linalg.memory;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Arithmetic entry by entry, on regions of one shape. The output may be one of the inputs. Where
 * all are in single precision the hot loops stay in it, since widening would cost more than the
 * products around them at n = 100.
 */
public final class Entrywise {
  /** Adjacent columns are taken in runs of this many entries, which stay in the first cache. */
  private static final int RUN = 1024;

  /** Work on so many entries, which start at these indices of three storages. */
  private interface Run {
    void apply(long out, long a, long b, int count);
  }

  private Entrywise() {}

  /** Sets every entry to the value. */
  public static void fill(Region out, double value) {
    double[] run = out.storage.staging(0, longestRun(out));
    Arrays.fill(run, value);
    forEachRun(out, out, out, (to, a, b, count) -> out.storage.write(to, run, 0, count));
  }

  /** out ← A, in either precision. */
  public static void copy(Region out, Region a) {
    if (areSingle(out, a)) {
      copySingle(out, a);
      return;
    }
    double[] run = out.storage.staging(0, longestRun(out));
    forEachRun(
        out,
        a,
        a,
        (to, from, same, count) -> {
          a.storage.read(from, run, 0, count);
          out.storage.write(to, run, 0, count);
        });
  }

  /** out ← αA + βB. */
  public static void combine(Region out, double alpha, Region a, double beta, Region b) {
    double[] left = out.storage.staging(0, longestRun(out));
    double[] right = out.storage.staging(1, longestRun(out));
    forEachRun(
        out,
        a,
        b,
        (to, first, second, count) -> {
          a.storage.read(first, left, 0, count);
          b.storage.read(second, right, 0, count);
          for (int i = 0; i < count; i++) {
            left[i] = alpha * left[i] + beta * right[i];
          }
          out.storage.write(to, left, 0, count);
        });
  }

  /** out ← A ∘ B. */
  public static void multiply(Region out, Region a, Region b) {
    if (areSingle(out, a) && areSingle(out, b)) {
      multiplySingle(out, a, b);
      return;
    }
    double[] left = out.storage.staging(0, longestRun(out));
    double[] right = out.storage.staging(1, longestRun(out));
    forEachRun(
        out,
        a,
        b,
        (to, first, second, count) -> {
          a.storage.read(first, left, 0, count);
          b.storage.read(second, right, 0, count);
          multiply(left, right, count);
          out.storage.write(to, left, 0, count);
        });
  }

  /** out ← Diag(factors) A. */
  public static void scaleRows(Region out, double[] factors, Region a) {
    requireSameShape(out, a);
    int rows = out.rows();
    if (areSingle(out, a)) {
      float[] narrow = out.storage.singleStaging(1, rows);
      for (int i = 0; i < rows; i++) {
        narrow[i] = (float) factors[i];
      }
      float[] column = out.storage.singleStaging(0, rows);
      for (int j = 0; j < out.columns(); j++) {
        a.read(0, j, rows, column, 0);
        multiply(column, narrow, rows);
        out.write(0, j, rows, column, 0);
      }
      return;
    }
    double[] column = out.storage.staging(0, rows);
    for (int j = 0; j < out.columns(); j++) {
      a.readColumn(j, column);
      multiply(column, factors, rows);
      out.writeColumn(j, column);
    }
  }

  /** out ← A Diag(factors). */
  public static void scaleColumns(Region out, Region a, double[] factors) {
    requireSameShape(out, a);
    int rows = out.rows();
    double[] column = out.storage.staging(0, rows);
    for (int j = 0; j < out.columns(); j++) {
      a.readColumn(j, column);
      double factor = factors[j];
      for (int i = 0; i < rows; i++) {
        column[i] *= factor;
      }
      out.writeColumn(j, column);
    }
  }

  /** Adds diag(ABᵀ) to the sums. */
  public static void addRowDots(Region a, Region b, double[] sums) {
    requireSameShape(a, b);
    if (areSingle(a, b)) {
      addSingleRowDots(a, b, sums);
      return;
    }
    int rows = a.rows();
    double[] left = a.storage.staging(0, rows);
    double[] right = a.storage.staging(1, rows);
    for (int j = 0; j < a.columns(); j++) {
      a.readColumn(j, left);
      b.readColumn(j, right);
      for (int i = 0; i < rows; i++) {
        sums[i] += left[i] * right[i];
      }
    }
  }

  /** Whether the lower triangle is free of NaN and infinities. */
  public static boolean hasFiniteLower(Region a) {
    if (a.storage.isSingle()) {
      return hasFiniteSingleLower(a);
    }
    int n = a.rows();
    double[] column = a.storage.staging(0, n);
    double[] zeros = new double[n];
    for (int j = 0; j < a.columns(); j++) {
      a.read(j, j, n - j, column, 0);
      // 0x is NaN unless x is finite, and a loop without a branch is vectorised.
      for (int i = 0; i < n - j; i++) {
        zeros[i] += 0 * column[i];
      }
    }
    return Arrays.stream(zeros).allMatch(zero -> zero == 0);
  }

  private static boolean hasFiniteSingleLower(Region a) {
    int n = a.rows();
    float[] column = a.storage.singleStaging(0, n);
    float[] zeros = new float[n];
    for (int j = 0; j < a.columns(); j++) {
      a.read(j, j, n - j, column, 0);
      for (int i = 0; i < n - j; i++) {
        zeros[i] += 0 * column[i];
      }
    }
    return IntStream.range(0, n).allMatch(i -> zeros[i] == 0);
  }

  private static void copySingle(Region out, Region a) {
    float[] run = out.storage.singleStaging(0, longestRun(out));
    forEachRun(
        out,
        a,
        a,
        (to, from, same, count) -> {
          a.storage.read(from, run, 0, count);
          out.storage.write(to, run, 0, count);
        });
  }

  private static void multiplySingle(Region out, Region a, Region b) {
    float[] left = out.storage.singleStaging(0, longestRun(out));
    float[] right = out.storage.singleStaging(1, longestRun(out));
    forEachRun(
        out,
        a,
        b,
        (to, first, second, count) -> {
          a.storage.read(first, left, 0, count);
          b.storage.read(second, right, 0, count);
          multiply(left, right, count);
          out.storage.write(to, left, 0, count);
        });
  }

  private static void addSingleRowDots(Region a, Region b, double[] sums) {
    int rows = a.rows();
    float[] left = a.storage.singleStaging(0, rows);
    float[] right = a.storage.singleStaging(1, rows);
    float[] dots = new float[rows];
    for (int j = 0; j < a.columns(); j++) {
      a.read(0, j, rows, left, 0);
      b.read(0, j, rows, right, 0);
      for (int i = 0; i < rows; i++) {
        dots[i] += left[i] * right[i];
      }
    }
    for (int i = 0; i < rows; i++) {
      sums[i] += dots[i];
    }
  }

  private static void multiply(double[] values, double[] factors, int count) {
    for (int i = 0; i < count; i++) {
      values[i] *= factors[i];
    }
  }

  private static void multiply(float[] values, float[] factors, int count) {
    for (int i = 0; i < count; i++) {
      values[i] *= factors[i];
    }
  }

  private static void forEachRun(Region out, Region a, Region b, Run run) {
    requireSameShape(out, a);
    requireSameShape(out, b);
    int rows = out.rows();
    boolean adjacent = out.isContiguous() && a.isContiguous() && b.isContiguous();
    long length = adjacent ? (long) rows * out.columns() : rows;
    for (int j = 0; j < (adjacent ? 1 : out.columns()); j++) {
      for (long at = 0; at < length; at += RUN) {
        run.apply(
            out.index(0, j, rows) + at,
            a.index(0, j, rows) + at,
            b.index(0, j, rows) + at,
            (int) Math.min(RUN, length - at));
      }
    }
  }

  private static int longestRun(Region region) {
    return (int) Math.min(RUN, (long) region.rows() * region.columns());
  }

  private static boolean areSingle(Region a, Region b) {
    return a.storage.isSingle() && b.storage.isSingle();
  }

  private static void requireSameShape(Region a, Region b) {
    if (a.rows() != b.rows() || a.columns() != b.columns()) {
      throw new IllegalArgumentException(a + " does not match " + b);
    }
  }
}
