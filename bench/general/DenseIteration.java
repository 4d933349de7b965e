import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.qsdp.Solver;
import org.qsdp.generate.RpFamily;
import org.qsdp.problem.Solution;

/**
 * Solves an {@code rp} problem with n = m = l twice. For the second solve it prints the status, the
 * iterations, the whole time and the median time between two iterates.
 */
public final class DenseIteration {
  private DenseIteration() {}

  /** Takes n. */
  public static void main(String[] arguments) {
    int n = Integer.parseInt(arguments[0]);
    var problem = new RpFamily(n, n).generate(n, 1);
    Solver.withDefaults().solve(problem);
    List<Long> times = new ArrayList<>();
    Solution solution =
        Solver.withDefaults().withListener(step -> times.add(System.nanoTime())).solve(problem);
    long[] steps =
        IntStream.range(1, times.size())
            .mapToLong(k -> times.get(k) - times.get(k - 1))
            .sorted()
            .toArray();
    System.out.printf(
        "%s %s %s %s%n",
        solution.status().label(),
        steps.length,
        solution.solveSeconds(),
        steps[steps.length / 2] / 1e9);
  }
}
