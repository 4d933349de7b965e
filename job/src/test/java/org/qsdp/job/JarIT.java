package org.qsdp.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarFile;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.Outputs;
import org.qsdp.job.testing.Program;

/** The shaded jar, run as users run it, in local mode. */
class JarIT {
  private static final Path EXAMPLES = Program.ROOT.resolve("examples/matrices");

  @TempDir Path temporary;
  private Path folder;
  private Path in;
  private Path out;

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectories(temporary.resolve("a b"));
    in = folder.resolve("in");
    out = folder.resolve("out");
  }

  @Test
  void theJarHoldsNothingThatSparkShips() throws IOException {
    try (JarFile jar = new JarFile(Program.JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName))
          .contains("org/qsdp/job/cli/Main.class")
          .noneMatch(
              name ->
                  name.matches(
                      "(org/apache|com/fasterxml|com/univocity|com/google|scala|org/slf4j)/.*"));
    }
  }

  @Test
  void singleAndHelpNeedJavaAlone() throws IOException {
    assertThat(java("single", EXAMPLES.resolve("rounded.csv"), "--json").expect(0).log())
        .contains("\"status\":\"optimal\"")
        .doesNotContain("Warning");
    assertThat(java("--help").expect(0).log()).contains("Examples:");
    assertThat(java("--version").expect(0).log()).matches("qsdp \\d+\\.\\d+\\.\\d+\\s*");
    assertThat(java("solve", EXAMPLES, "--output", out).expect(2).log()).contains("needs Spark");
  }

  @Test
  void submitRunsTheExampleQuietlyFromAnyFolder() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("qsdp"), Program.ROOT.resolve("submit.sh"));
    Map<String, String> environment = Map.of("SPARK_HOME", home().toString());

    String log =
        Program.start(
                folder,
                environment,
                link,
                "--driver-java-options",
                Program.QUICK_JVM,
                "--",
                "solve",
                EXAMPLES,
                "--output",
                "out")
            .expect(0)
            .log();

    assertThat(log).contains("5 instances: 5 optimal").doesNotContain("INFO", "WARN", "Warning");
    assertThat(Outputs.statuses(out))
        .hasSize(5)
        .allMatch(row -> row.toString().endsWith(" optimal"));
    assertThat(out.resolve("_SUCCESS")).exists();
  }

  @Test
  void hostileFilesAreRefusedInAHeapOfOneGibibyte() throws IOException {
    Inputs.write(in.resolve("good.csv"), Inputs.HIGHAM);
    Inputs.write(in.resolve("header.dat-s"), "1\n1\n2000000000\n1\n0 1 1 1 1\n");
    Inputs.write(in.resolve("rows.dat-s"), "2000000000\n1\n2\n1\n");
    Inputs.write(in.resolve("deep.json"), "{\"kind\": \"ncm\", \"matrix\": " + "[".repeat(100_000));
    writeTenGigabytes(in.resolve("wide.csv.gz"), "0,");
    writeTenGigabytes(in.resolve("blank.jsonl.gz"), "  ");

    submit(in).expect(3);

    assertThat(Outputs.statuses(out).stream().map(String::valueOf))
        .hasSize(6)
        .contains("good optimal", "header too_large", "rows too_large", "wide too_large")
        .allMatch(row -> row.matches("good optimal|.* (too_large|invalid_input)"));
    assertThat(
            DuckDb.column(
                out, "SELECT instance_id FROM results WHERE message LIKE '%ran out of memory%'"))
        .isEmpty();
  }

  @Test
  void resumeFinishesAfterTheDriverIsKilled() throws IOException {
    Inputs.severalBatches(in);
    Path undisturbed = folder.resolve("undisturbed");
    submit(in, "--output", undisturbed).expect(0);
    Fault.HOLD.set(in.resolve("m03.csv"));
    try (Program first = submit(FaultyFileSystem.uri(in))) {
      FaultyFileSystem.awaitHeld(in.resolve("m03.csv"));
      Outputs.awaitParts(out, 2);
      first.kill();
    }
    assertThat(Outputs.run(out).get("exit_code").asInt()).isEqualTo(1);
    assertThat(Outputs.solutions(out))
        .hasSizeLessThan(12)
        .isSubsetOf(Outputs.solutions(undisturbed));
    Map<String, Object> kept = Outputs.files(out.resolve("results"));

    submit(FaultyFileSystem.uri(in), "--output", out, "--resume").expect(0);

    assertThat(Outputs.solutions(out)).isEqualTo(Outputs.solutions(undisturbed));
    assertThat(Outputs.files(out.resolve("results"))).containsAllEntriesOf(kept);
  }

  @Test
  void oneResumeGetsPastInstancesThatHaltTheJvm() throws IOException {
    Fault.HALT.set(Inputs.write(in.resolve("_table.csv"), Inputs.HIGHAM));
    Fault.HALT.set(Inputs.write(in.resolve("d.csv"), Inputs.HIGHAM));
    String halting = "{\"kind\": \"ncm\", \"matrix\": \"_table.csv\", \"id\": \"b\"}\n";
    Inputs.write(
        in.resolve("lines.jsonl"), Inputs.json("a", 3, 1) + halting + Inputs.json("c", 3, 2));
    submit(FaultyFileSystem.uri(in)).expect(134);

    submit(FaultyFileSystem.uri(in), "--output", out, "--resume").expect(3);

    assertThat(Outputs.statuses(out))
        .containsExactly("a optimal", "b crashed", "c optimal", "d crashed");
  }

  private static void writeTenGigabytes(Path file, String pair) throws IOException {
    ByteArrayOutputStream member = new ByteArrayOutputStream();
    try (OutputStream zip = new GZIPOutputStream(member)) {
      zip.write(pair.repeat(5_000_000).getBytes(StandardCharsets.UTF_8));
    }
    try (OutputStream members = Files.newOutputStream(file)) {
      for (int i = 0; i < 1000; i++) {
        member.writeTo(members);
      }
    }
  }

  private Program java(Object... arguments) throws IOException {
    return Program.start(folder, Map.of(), Program.JAVA, "-jar", Program.JAR, List.of(arguments));
  }

  /** Plain spark-submit, with its default heap of 1 GiB. */
  private Program submit(Object input, Object... options) throws IOException {
    return Program.start(
        folder,
        Map.of(),
        home().resolve("bin/spark-submit"),
        "--master",
        "local[2]",
        "--driver-java-options",
        Program.QUICK_JVM,
        "--driver-class-path",
        Program.TEST_CLASSES,
        Program.JAR,
        "solve",
        input,
        options.length == 0 ? List.of("--output", out) : List.of(options));
  }

  private Path home() throws IOException {
    return Program.sparkHome(folder, "");
  }
}
