package org.qsdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.SymmetricMatrix;

/** The manual's few lines of NumPy arrive at the bound that the solver reports. */
class ManualBoundTest {
  @Test
  void theManualsFunctionGivesTheReportedBound() throws Exception {
    Matcher block =
        Pattern.compile("(?s)```python\n(import numpy.*?def distance_bound.*?)```")
            .matcher(Files.readString(Path.of("../docs/methods.md")));
    assertThat(block.find()).isTrue();
    StringBuilder program = new StringBuilder(block.group(1));
    program.append("from numpy import nan as NaN, inf as Infinity\n");
    List<Double> reported = new ArrayList<>();
    for (int seed = 0; seed < 30; seed++) {
      NcmProblem problem = Correlations.mixture(seed, 10);
      Settings settings = Settings.defaults().withMaxIterations(seed % 3 == 0 ? 2 : 600);
      Solution solution = Solver.with(settings).solve(problem);
      if (solution.distanceBound().isPresent()) {
        program.append(call(problem, solution, "None"));
        reported.add(solution.distanceBound().getAsDouble());
      }
    }
    NcmProblem pegged =
        NcmProblem.of(new double[][] {{1, 1, 0.8}, {1, 1, 0.2}, {0.8, 0.2, 1}})
            .withFixed(new boolean[][] {{false, true, false}, new boolean[3], new boolean[3]});
    program.append(call(pegged, Solver.withDefaults().solve(pegged), "np.array([[1], [-1], [0]])"));
    reported.add(0.6);

    double[] printed =
        NumPy.run(program.toString(), Path.of("."))
            .lines()
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(printed).hasSizeGreaterThan(20).hasSize(reported.size());
    for (int k = 0; k < printed.length; k++) {
      assertThat(printed[k]).isCloseTo(reported.get(k), within(1e-7 * (1 + reported.get(k))));
    }
  }

  private static String call(NcmProblem problem, Solution solution, String nulls) {
    int n = problem.order();
    SymmetricMatrix g = problem.matrix();
    return "print(distance_bound(%s, %s, %s, %s, %s, %s, %s))\n"
        .formatted(
            array(n, g::get),
            array(n, solution.z().orElseThrow().blocks().get(0)::get),
            array(
                n,
                (i, j) ->
                    problem.assetWeight(i)
                        * problem.assetWeight(j)
                        * Math.pow(problem.entryWeight(i, j), 2)),
            array(n, (i, j) -> problem.isFixed(i, j) ? g.get(i, j) : problem.lower(i, j)),
            array(n, (i, j) -> problem.isFixed(i, j) ? g.get(i, j) : problem.upper(i, j)),
            problem.minEigenvalue(),
            nulls);
  }

  private static String array(int n, SymmetricMatrix.Entries entries) {
    return "np.array(" + Arrays.deepToString(SymmetricMatrix.of(n, entries).toArray()) + ")";
  }
}
