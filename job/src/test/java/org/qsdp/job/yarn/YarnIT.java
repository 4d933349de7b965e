package org.qsdp.job.yarn;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.api.records.YarnApplicationState;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.Outputs;
import org.qsdp.job.testing.Patience;
import org.qsdp.job.testing.Program;

/** The jar on YARN. Spark 3.5.9 is the last 3.5 whose YARN module is on Maven Central. */
@Tag("cluster")
class YarnIT {
  @TempDir static Path shared;
  private static Yarn yarn;

  @TempDir Path folder;

  @BeforeAll
  static void startYarn() throws IOException {
    yarn = new Yarn(shared);
  }

  @AfterAll
  static void stopYarn() {
    if (yarn != null) {
      yarn.close();
    }
  }

  @Test
  void threePreemptionsCostNoRowAndAFinishedRunIsNotAttemptedAgain() throws Exception {
    preemptThreeTimes("3.5.9", "cluster");
  }

  @Tag("yarn")
  @ParameterizedTest
  @CsvSource({"3.5.9, client", "4.3.0, client", "4.3.0, cluster"})
  void theSameInTheOtherSettings(String version, String mode) throws Exception {
    preemptThreeTimes(version, mode);
  }

  @Tag("yarn")
  @ParameterizedTest
  @CsvSource({"3.5.9, client", "3.5.9, cluster", "4.3.0, client", "4.3.0, cluster"})
  void everyCommandWorks(String version, String mode) throws IOException {
    Path prices =
        Files.copy(Program.ROOT.resolve("examples/prices/prices.csv"), folder.resolve("p.csv"));
    Path out = folder.resolve("out");
    Object[] repair = {"repair", "--prices", FaultyFileSystem.uri(prices), "-o", out, "--resume"};
    Fault.HOLD.set(prices);
    try (Program run = yarn.submit(version, mode, List.of(), repair)) {
      FaultyFileSystem.awaitHeld(prices);
      if (mode.equals("cluster")) {
        // An application is running once its master has stopped waiting for the context.
        assertThat(yarn.latest().getYarnApplicationState()).isEqualTo(YarnApplicationState.RUNNING);
      }
      Fault.HOLD.lift(prices);
      run.expect(0);
    }
    Files.delete(out.resolve("report.html"));
    Path matrices = folder.resolve("matrices");

    for (Object[] command :
        List.of(
            repair,
            new Object[] {"report", out},
            new Object[] {"export", out, "-o", matrices},
            new Object[] {"single", Inputs.write(folder.resolve("a.csv"), Inputs.HIGHAM)})) {
      yarn.submit(version, mode, List.of(), command).expect(0);
      assertEndedAtTheFirstAttempt(FinalApplicationStatus.SUCCEEDED);
    }

    assertThat(out.resolve("report.html")).exists();
    assertThat(matrices.resolve("all@2025-06-30.csv")).exists();
    assertThat(Outputs.run(out).at("/times/attempts").asInt()).isEqualTo(1);
    if (mode.equals("cluster")) {
      assertThat(yarn.submit(version, mode, List.of(), "report", folder).expect(1).log())
          .contains("qsdp exited with code 2");
      assertEndedAtTheFirstAttempt(FinalApplicationStatus.FAILED);
    }
  }

  /** Each matrix needs more than a quarter of the 384 MiB that YARN allows beside the heap. */
  @Tag("yarn")
  @ParameterizedTest
  @ValueSource(strings = {"3.5.9", "4.3.0"})
  void defaultMemoryWithFourCoresSolvesOrder1200(String version) throws IOException {
    String sweep =
        """
        {"version": 1, "repeats": 4, "sizes": [1200], "methods": ["auto"],
         "problems": [{"family": "uniform"}]}
        """;
    Path out = folder.resolve("out");
    Path file = Inputs.write(folder.resolve("sweep.json"), sweep);

    yarn.submit(
            version,
            "cluster",
            List.of("spark.executor.cores=4"),
            "sweep",
            file,
            "-o",
            out,
            "--solutions",
            "primal")
        .expect(0);

    assertThat(DuckDb.column(out, "SELECT status || ' ' || backend FROM results"))
        .hasSize(4)
        .containsOnly("optimal native");
    assertThat(yarn.logs()).doesNotContain("Lost executor");
  }

  @Tag("yarn")
  @Test
  void anInstanceThatHaltsItsJvmCostsOneRowAndTwoExecutors() throws IOException {
    Path in = folder.resolve("in");
    Path out = folder.resolve("out");
    Inputs.write(in.resolve("good.csv"), Inputs.HIGHAM);
    Fault.HALT.set(Inputs.write(in.resolve("bad.csv"), Inputs.HIGHAM));

    yarn.submit("4.3.0", "client", List.of(), "solve", FaultyFileSystem.uri(in), "-o", out)
        .expect(3);

    assertThat(Outputs.statuses(out)).containsExactly("bad crashed", "good optimal");
  }

  /** The third preemption finds the instance in a child JVM. One file is wrong on purpose. */
  private void preemptThreeTimes(String version, String mode) throws Exception {
    Path in = Inputs.severalBatches(folder.resolve("in"));
    Inputs.write(in.resolve("wrong.csv"), "1,2,3\n4,x\n");
    Path out = folder.resolve("out");
    Path target = in.resolve("m03.csv");
    Fault.HOLD.set(target);

    String log;
    try (Program run =
        yarn.submit(version, mode, List.of(), "solve", FaultyFileSystem.uri(in), "-o", out)) {
      for (int preemption = 1; preemption <= 3; preemption++) {
        ProcessHandle held = FaultyFileSystem.awaitHeld(target);
        if (preemption < 3) {
          FaultyFileSystem.holdNext(target);
        }
        UrgentApplication.run(yarn.client());
        Patience.until("the held task to die", () -> !held.isAlive());
      }
      log = run.expect(mode.equals("cluster") ? 1 : 3).log() + yarn.logs();
    }

    assertThat(log.lines().filter(line -> line.matches(".*Lost executor.*was preempted.*")))
        .as(log)
        .hasSize(3);
    Cli.run("solve", in, "-o", folder.resolve("undisturbed"));
    assertThat(Outputs.solutions(out)).isEqualTo(Outputs.solutions(folder.resolve("undisturbed")));
    assertThat(Outputs.run(out).at("/counts/optimal").asInt()).isEqualTo(12);
    assertThat(Outputs.run(out).at("/versions/spark").asText()).isEqualTo(version);
    if (mode.equals("cluster")) {
      assertEndedAtTheFirstAttempt(FinalApplicationStatus.FAILED);
      assertThat(yarn.latest().getDiagnostics()).contains("qsdp exited with code 3");
    }
  }

  private static void assertEndedAtTheFirstAttempt(FinalApplicationStatus status)
      throws IOException {
    assertThat(yarn.latest().getFinalApplicationStatus()).as(yarn.logs()).isEqualTo(status);
    assertThat(yarn.latest().getCurrentApplicationAttemptId().getAttemptId()).isEqualTo(1);
  }
}
