import java.util.List;
import org.qsdp.Solver;
import org.qsdp.problem.Backend;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Status;

/** With −1 off the diagonal of a 3 × 3 matrix, the nearest correlations are all −½. */
public final class Consumer {
  public static void main(String[] arguments) {
    NcmProblem problem = NcmProblem.of(new double[][] {{1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}});
    for (Backend backend : List.of(Backend.NATIVE, Backend.EJML)) {
      Solution solution = Solver.with(Settings.defaults().withBackend(backend)).solve(problem);
      double distance = solution.repair().orElseThrow().distance();
      if (solution.status() != Status.OPTIMAL || !(Math.abs(distance - Math.sqrt(1.5)) < 1e-6)) {
        throw new AssertionError(backend + ": " + solution.status() + " at " + distance);
      }
      System.out.println(backend.label() + ": optimal at a distance of " + distance);
    }
  }
}
