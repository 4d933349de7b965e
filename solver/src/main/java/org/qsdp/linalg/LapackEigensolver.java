package org.qsdp.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_ssyevd_work;
import static org.qsdp.linalg.BlasArguments.COLUMNS;
import static org.qsdp.linalg.BlasArguments.LOWER;
import static org.qsdp.linalg.BlasArguments.d;
import static org.qsdp.linalg.BlasArguments.isSingle;
import static org.qsdp.linalg.BlasArguments.lead;
import static org.qsdp.linalg.BlasArguments.s;
import static org.qsdp.linalg.BlasArguments.succeed;

import org.bytedeco.javacpp.FloatPointer;
import org.jspecify.annotations.Nullable;
import org.qsdp.linalg.memory.NativeStorage;

/** LAPACK's divide-and-conquer eigensolver, with a workspace that it keeps between calls. */
final class LapackEigensolver {
  private @Nullable NativeStorage work;

  /** The workspace is laid out as LAPACK's integers, then the eigenvalues, then LAPACK's reals. */
  void decompose(Matrix a, double[] values, boolean vectors) {
    Operands.requireFiniteLower(a);
    int n = a.rows();
    int integers = 5 * n + 8;
    int reals = Math.toIntExact(1 + 70L * n + (vectors ? 2L * n * n : 0));
    byte job = (byte) (vectors ? 'V' : 'N');
    NativeStorage space = workspace(((long) integers + n + reals + 1) / (isSingle(a) ? 2 : 1));
    if (isSingle(a)) {
      FloatPointer found = space.floats(integers);
      succeed(
          "ssyevd",
          LAPACKE_ssyevd_work(
              COLUMNS,
              job,
              LOWER,
              n,
              s(a),
              lead(a),
              found,
              space.floats(integers + n),
              reals,
              space.integers(),
              integers));
      float[] narrow = new float[n];
      found.get(narrow);
      for (int i = 0; i < n; i++) {
        values[i] = narrow[i];
      }
    } else {
      succeed(
          "dsyevd",
          LAPACKE_dsyevd_work(
              COLUMNS,
              job,
              LOWER,
              n,
              d(a),
              lead(a),
              space.doubles(integers),
              space.doubles(integers + n),
              reals,
              space.integers(),
              integers));
      space.doubles(integers).get(values, 0, n);
    }
  }

  /** Frees the workspace. A later decomposition takes a new one. */
  void release() {
    if (work != null) {
      work.free();
      work = null;
    }
  }

  private NativeStorage workspace(long length) {
    if (work == null || work.length() < length) {
      release();
      work = NativeStorage.scratch(length);
    }
    return work;
  }
}
