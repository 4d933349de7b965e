import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.DoubleSupplier;
import org.qsdp.Solver;
import org.qsdp.linalg.Arenas;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Repair;
import org.qsdp.problem.Solution;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Times solves for compare.py. Each line of input is {@code TASK K SECONDS FILE}, and gets a line
 * of JSON. The file holds n and then the upper triangle by rows, as big-endian doubles.
 */
public final class StructuredTiming {
  private StructuredTiming() {}

  public static void main(String[] arguments) throws IOException {
    BufferedReader lines =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      String[] words = line.split(" ", 4);
      long before = bytes("VmRSS");
      SymmetricMatrix g = read(Path.of(words[3]));
      double budget = Double.parseDouble(words[2]);
      if (words[0].equals("eigen")) {
        System.out.println("{\"seconds\": " + fastest(() -> decompose(g), budget) + "}");
        continue;
      }
      NcmProblem problem = problem(g, words[0], Integer.parseInt(words[1]));
      Solution solution = Solver.withDefaults().solve(problem);
      double seconds =
          solution.cpuSeconds() > budget
              ? solution.cpuSeconds()
              : fastest(() -> Solver.withDefaults().solve(problem).cpuSeconds(), budget);
      System.out.printf(
          "{\"seconds\": %s, \"status\": \"%s\", \"distance\": %s, \"memory\": %s}%n",
          seconds,
          solution.status().label(),
          solution.repair().map(Repair::distance).orElse(Double.NaN),
          bytes("VmHWM") - before);
    }
  }

  private static NcmProblem problem(SymmetricMatrix g, String task, int k) {
    NcmProblem plain = NcmProblem.of(g);
    return switch (task) {
      case "rank" -> plain.withRank(k);
      case "factors" -> plain.withFactors(k);
      case "shrink" ->
          plain.withShrink(SymmetricMatrix.of(g.order(), (i, j) -> i < k ? 1 : 0).toArray());
      case "shrink-shares" ->
          plain.withShrink(SymmetricMatrix.of(g.order(), (i, j) -> 0.1).toArray());
      case "plain" -> plain;
      default -> throw new IllegalArgumentException("Unknown task " + task);
    };
  }

  private static double fastest(DoubleSupplier run, double budget) {
    double fastest = run.getAsDouble();
    for (double spent = fastest; spent < budget; ) {
      double seconds = run.getAsDouble();
      fastest = Math.min(fastest, seconds);
      spent += seconds;
    }
    return fastest;
  }

  private static double decompose(SymmetricMatrix g) {
    try (Kernels arena = Arenas.openBlas(g.order(), 1)) {
      Matrix copy = arena.matrix(g.order(), g.order());
      g.copyLowerTo(copy);
      long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
      arena.eigen(copy, new double[g.order()]);
      return (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9;
    }
  }

  private static SymmetricMatrix read(Path file) throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
      return SymmetricMatrix.of(
          (int) in.readDouble(),
          (i, j) -> {
            try {
              return in.readDouble();
            } catch (IOException failure) {
              throw new UncheckedIOException(failure);
            }
          });
    }
  }

  private static long bytes(String field) throws IOException {
    String line =
        Files.readAllLines(Path.of("/proc/self/status")).stream()
            .filter(text -> text.startsWith(field))
            .findFirst()
            .orElseThrow();
    return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
  }
}
