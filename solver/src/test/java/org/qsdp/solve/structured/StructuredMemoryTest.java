package org.qsdp.solve.structured;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qsdp.Correlations;
import org.qsdp.Solver;
import org.qsdp.linalg.Arenas;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Precision;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.solve.NcmRoute;

/** The memory estimate of a rank limit or factors, against the matrices that a solve makes. */
class StructuredMemoryTest {
  private long live;
  private long peak;

  @Test
  void twentyFactorsOfThreeThousandVariablesAreAdmittedInSixSquares() {
    Solver solver = Solver.with(Settings.defaults().withBackend(Backend.NATIVE));
    assertThat(solver.memoryNeed(new Shape.Ncm(3000, false, 20)).total())
        .isLessThan(6L * 3000 * 3000 * Double.BYTES);
  }

  @ParameterizedTest
  @CsvSource({"200, 1", "200, 9", "60, 20", "40, 40"})
  void theEstimateCoversTheMatricesAndIsNotTwiceAsLarge(int n, int k) {
    NcmProblem plain = NcmProblem.of(Correlations.uniform(n, 1, new Random(n)));
    NcmProblem weighted =
        plain.withAssetWeights(IntStream.range(0, n).mapToDouble(i -> 1 + 1e4 * i).toArray());
    Settings settings = Settings.defaults().withMaxIterations(3);
    for (NcmProblem problem : List.of(plain, weighted)) {
      for (NcmProblem structured : List.of(problem.withRank(k), problem.withFactors(k))) {
        try (Kernels arena = counted(Arenas.openBlas(n, 1))) {
          new NcmRoute(Method.RECENTRED, settings, arena, new Monitor(settings, step -> {}))
              .solve(structured);
        }
      }
    }
    assertThat(NcmRoute.memoryNeed(plain.withRank(k).shape(), Method.RECENTRED).matrices())
        .isBetween(peak, 2 * peak);
  }

  /** Counts the bytes of the open arenas, and the 2n² of workspace that LAPACK's dsyevd takes. */
  private Kernels counted(Kernels arena) {
    long[] own = {0};
    InvocationHandler counter =
        (proxy, method, arguments) -> {
          Object result = method.invoke(arena, arguments);
          if (result instanceof Matrix made) {
            own[0] += bytes(made);
            live += bytes(made);
          }
          live -= method.getName().equals("close") ? own[0] : 0;
          long workspace = method.getName().equals("eigen") ? 2 * bytes((Matrix) arguments[0]) : 0;
          peak = Math.max(peak, live + workspace);
          return result instanceof Kernels nested ? counted(nested) : result;
        };
    return (Kernels)
        Proxy.newProxyInstance(
            getClass().getClassLoader(), new Class<?>[] {Kernels.class}, counter);
  }

  private static long bytes(Matrix matrix) {
    return (long) matrix.rows()
        * matrix.columns()
        * (matrix.precision() == Precision.SINGLE ? 4 : 8);
  }
}
