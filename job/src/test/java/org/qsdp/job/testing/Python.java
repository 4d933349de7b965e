package org.qsdp.job.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Runs the scripts in job/src/test/python, with the interpreter that QSDP_PYTHON names. */
public final class Python {
  private static final String INTERPRETER = System.getenv().getOrDefault("QSDP_PYTHON", "python3");
  private static final boolean REQUIRED = "true".equals(System.getenv("CI"));

  private Python() {}

  /** Returns what the script printed. Without its modules the test is skipped, except in CI. */
  public static String run(Path folder, String script, Object... arguments) throws IOException {
    Program python;
    try {
      python =
          Program.start(
              folder,
              Map.of("PYTHONUTF8", "1"),
              INTERPRETER,
              Program.ROOT.resolve("job/src/test/python").resolve(script),
              List.of(arguments));
    } catch (IOException missing) {
      assumeTrue(REQUIRED, INTERPRETER + " cannot be run.");
      throw missing;
    }
    try {
      return python.expect(0).log();
    } catch (AssertionError failure) {
      assumeTrue(REQUIRED || !python.log().contains("ModuleNotFoundError"), python.log());
      throw failure;
    }
  }
}
