package org.qsdp.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.cli.Main;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.LockedFileSystem;
import org.qsdp.job.testing.Outputs;

/**
 * Commands in a context that is not qsdp's, whose Kryo refuses every class that it does not know.
 */
class QsdpJobTest {
  private static JavaSparkContext context;

  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeAll
  static void startContext() {
    context =
        new JavaSparkContext(
            new SparkConf(false)
                .setMaster("local[2]")
                .setAppName("host")
                .set("spark.ui.enabled", "false")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.kryo.registrationRequired", "true"));
    context.setLogLevel("WARN");
  }

  @AfterAll
  static void stopContext() {
    context.stop();
    assertThatIllegalStateException().isThrownBy(() -> QsdpJob.run(context, "--help"));
  }

  @BeforeEach
  void writeInput() throws IOException {
    in = folder.resolve("in");
    out = folder.resolve("out");
    Inputs.write(in.resolve("a.jsonl"), Inputs.json("twin", 3, 1) + Inputs.json("twin", 4, 1));
  }

  @Test
  void commandsFollowOneAnotherAndLeaveTheContextAsItWas() {
    context.setJobGroup("cell 7", "mine");

    Cli first = run("solve", in, "--output", out);

    assertThat(first.out()).as(first.toString()).contains("2 instances: 2 optimal");
    assertThat(Outputs.statuses(out)).containsExactly("twin optimal", "twin~2 optimal");
    assertThat(run("solve", in, "--output", out).exitCode()).isEqualTo(2);
    assertThat(run("solve", in, "-o", out, "--overwrite", "--max-iterations", 0).exitCode())
        .isEqualTo(3);
    assertThat(context.getLocalProperty("spark.jobGroup.id")).isEqualTo("cell 7");
    assertThat(context.getLocalProperty("spark.job.description")).isEqualTo("mine");
    assertThat(context.sc().range(0, 3, 1, 1).count()).isEqualTo(3);
  }

  @Test
  void theContextsHadoopSettingsAreUsedByEveryCommand() {
    context.hadoopConfiguration().set("fs.locked.impl", LockedFileSystem.class.getName());
    context.hadoopConfiguration().set("fs.locked.impl.disable.cache", "true");
    String output = "locked:" + out;

    assertThat(QsdpJob.run(context, List.of("solve", "locked:" + in, "-o", output))).isZero();
  }

  @Test
  void theMainClassEndsNeitherTheContextNorTheJvm() {
    String[] command = {"solve", in.toString(), "--output", out.toString()};

    Main.main(command);

    assertThat(out.resolve("_SUCCESS")).exists();
    assertThatIllegalStateException()
        .isThrownBy(() -> Main.main(command))
        .withMessageContaining("code 2");
    assertThat(context.sc().isStopped()).isFalse();
  }

  @Test
  void aCancelledCellIsNotSubmittedAgain() throws IOException {
    Path held = Inputs.write(in.resolve("held.csv"), Inputs.HIGHAM);
    Fault.HOLD.set(held);
    CompletableFuture<Cli> cell =
        CompletableFuture.supplyAsync(
            () -> {
              context.setJobGroup("cell 8", "mine");
              return run("solve", FaultyFileSystem.uri(in), "--output", out);
            });
    FaultyFileSystem.awaitHeld(held);

    context.cancelJobGroup("cell 8");

    assertThat(cell.join().exitCode()).isEqualTo(1);
    assertThat(cell.join().err()).contains("cancelled", "--resume");
    assertThat(run("solve", FaultyFileSystem.uri(in), "-o", out, "--resume").out())
        .contains("3 instances: 3 optimal");
  }

  private static Cli run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int exitCode = QsdpJob.run(context.sc(), new PrintWriter(out), new PrintWriter(err), words);
    return new Cli(exitCode, out.toString(), err.toString());
  }
}
