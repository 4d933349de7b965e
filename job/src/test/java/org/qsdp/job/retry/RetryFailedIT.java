package org.qsdp.job.retry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.Outputs;
import org.qsdp.job.testing.Program;

/** Retries in which processes die. */
@Tag("cluster")
class RetryFailedIT {
  @TempDir Path folder;

  @Test
  void aCrashIsRetriedInAChildAndAKilledRetryLosesNoRow() throws IOException {
    Path in = Inputs.severalBatches(folder.resolve("in"));
    Path out = folder.resolve("out");
    Path first = in.resolve("m00.csv");
    Path last = in.resolve("m11.csv");
    Fault.THROW.set(first);
    Fault.THROW.set(last);
    assertThat(submit(in, out, "--resume").expect(3).log())
        .contains("IllegalStateException: A planted bug", "\tat org.qsdp.job.testing.Faulty");
    Fault.THROW.lift(first);
    Fault.HOLD.set(last);

    try (Program retry = submit(in, out, "--retry-failed")) {
      // A child that is killed from outside is started again, and then meets the bug.
      FaultyFileSystem.awaitHeld(last).destroyForcibly();
      assertThat(retry.expect(3).log()).contains("m11.csv.\njava.lang.IllegalStateException");
    }
    List<Object> statuses = Outputs.statuses(out);
    assertThat(statuses).hasSize(12).contains("m00 optimal", "m11 crashed");
    Fault.THROW.lift(last);
    FaultyFileSystem.holdNext(last);
    try (Program retry = submit(in, out, "--retry-failed")) {
      FaultyFileSystem.awaitHeld(last);
    }
    assertThat(Outputs.statuses(out)).isEqualTo(statuses);
    assertThat(out.resolve("_SUCCESS")).doesNotExist();

    submit(in, out, "--retry-failed").expect(0);

    Cli.run("solve", in, "--output", folder.resolve("undisturbed"));
    assertThat(Outputs.solutions(out)).isEqualTo(Outputs.solutions(folder.resolve("undisturbed")));
  }

  private Program submit(Path in, Path out, String option) throws IOException {
    return Program.start(
        folder,
        Map.of(),
        Program.sparkHome(folder, "").resolve("bin/spark-submit"),
        List.of("--master", "local[1]", "--driver-java-options", Program.QUICK_JVM),
        List.of("--driver-class-path", Program.TEST_CLASSES, Program.JAR),
        List.of("solve", FaultyFileSystem.uri(in), "--output", out, option));
  }
}
