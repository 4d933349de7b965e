package org.qsdp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.qsdp.generate.UniformFamily;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Solution;

/**
 * A process whose class path has no OpenBLAS binary, as on a platform that it was not built for.
 */
class FallbackToEjmlTest {
  @Test
  void autoWarnsOnceAndSolvesWhileNativeRefuses() throws Exception {
    String withoutBinaries =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(jar -> !jar.matches(".*openblas-[^/]*-(linux|macosx|windows)-[^/]*"))
            .collect(Collectors.joining(File.pathSeparator));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(java, "-cp", withoutBinaries, Child.class.getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

    assertThat(process.waitFor()).as(output).isZero();
    assertThat(output)
        .containsOnlyOnce("Using EJML")
        .contains("1 optimal ejml", "2 optimal ejml", "refused: OpenBLAS cannot load");
  }

  @Test
  void autoTakesOpenBlasForLargeMatricesOnly() {
    assertThat(Solver.withDefaults().solve(new UniformFamily().generate(40, 1)).backend())
        .isEqualTo(Backend.NATIVE);
    assertThat(Solver.withDefaults().solve(new UniformFamily().generate(5, 1)).backend())
        .isEqualTo(Backend.EJML);
  }

  static final class Child {
    private Child() {}

    public static void main(String[] arguments) {
      for (int seed = 1; seed <= 2; seed++) {
        Solution solution = Solver.withDefaults().solve(new UniformFamily().generate(40, seed));
        System.out.println(
            seed + " " + solution.status().label() + " " + solution.backend().label());
      }
      try {
        Solver.with(Settings.defaults().withBackend(Backend.NATIVE))
            .solve(new UniformFamily().generate(40, 1));
      } catch (IllegalStateException refusal) {
        System.out.println("refused: " + refusal.getMessage());
      }
    }
  }
}
