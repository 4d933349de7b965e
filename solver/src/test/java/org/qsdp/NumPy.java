package org.qsdp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs Python programs that need NumPy. Without it a test is skipped, or in CI fails. */
final class NumPy {
  /** The first Python that has NumPy. */
  static final Optional<String> PYTHON =
      Stream.of(System.getenv().getOrDefault("QSDP_PYTHON", "python3"), "/usr/bin/python3")
          .filter(NumPy::isInstalledIn)
          .findFirst();

  private NumPy() {}

  /** What the program prints, when run in this folder. */
  static String run(String program, Path folder) throws IOException, InterruptedException {
    assumeTrue("true".equals(System.getenv("CI")) || PYTHON.isPresent(), "NumPy is not installed.");
    Process process =
        new ProcessBuilder(PYTHON.orElseThrow(), "-B", "-")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(program.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }

  private static boolean isInstalledIn(String python) {
    try {
      return new ProcessBuilder(python, "-c", "import numpy").start().waitFor() == 0;
    } catch (IOException | InterruptedException absent) {
      return false;
    }
  }
}
