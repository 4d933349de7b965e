package org.qsdp.job.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.Outputs;

/** Nothing is overwritten by accident, and a run that stops can be finished. */
class ResumeTest {
  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeEach
  void writeInput() throws IOException {
    in = folder.resolve("in");
    out = folder.resolve("out");
    Inputs.write(in.resolve("_table.csv"), Inputs.HIGHAM);
    Inputs.write(in.resolve("a.json"), "{\"kind\": \"ncm\", \"matrix\": \"_table.csv\"}");
  }

  @Test
  void aFinishedRunIsNeitherReplacedNorRedone() throws IOException {
    solve("--resume");
    Map<String, Object> before = Outputs.files(out);

    Cli again = solve();
    Cli resumed = solve("--resume");

    assertThat(again.exitCode()).isEqualTo(2);
    assertThat(again.err()).contains("--overwrite");
    assertThat(resumed.exitCode()).isZero();
    assertThat(resumed.out()).contains("1 optimal");
    assertThat(Outputs.files(out)).isEqualTo(before);
  }

  @Test
  void overwriteRemovesOnlyWhatARunWrote() throws IOException {
    Inputs.severalBatches(in.resolve("more"));
    solve();
    Path mine = Inputs.write(out.resolve("results/mine.txt"), "");
    Path alsoMine = Inputs.write(out.resolve("notes.txt"), "");

    Cli run = Cli.run("solve", in.resolve("a.json"), "--output", out, "--overwrite");

    assertThat(run.exitCode()).as(run.err()).isZero();
    assertThat(Outputs.statuses(out)).containsExactly("a optimal");
    assertThat(List.of(mine, alsoMine)).allMatch(Files::exists);
  }

  @ParameterizedTest
  @ValueSource(strings = {"run.json", "results/part-00000.parquet", "report.html", "_work/x"})
  void anotherProgramsFilesAreNeverRemoved(String name) throws IOException {
    Path theirs = Inputs.write(out.resolve(name), "{}");

    assertThat(solve("--overwrite").exitCode()).isEqualTo(2);
    assertThat(solve("--resume").exitCode()).isEqualTo(2);
    assertThat(theirs).hasContent("{}");
  }

  @Test
  void resumeNamesWhatChanged() throws IOException {
    solve();
    assertThat(solve("--resume", "--tolerance", "1e-6").err())
        .contains("--tolerance was 1.0E-8 and is now 1.0E-6");

    Files.setLastModifiedTime(in.resolve("_table.csv"), FileTime.fromMillis(0));
    assertThat(solve("--resume").err()).contains("_table.csv was 18 bytes", "1970");

    Inputs.write(in.resolve("new.csv"), Inputs.HIGHAM);
    Cli refused = solve("--resume");
    assertThat(refused.err()).contains("new.csv was absent");
    assertThat(refused.exitCode()).isEqualTo(2);
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Inputs.write(
        out.resolve("run.json"), "{\"format_version\": 2, \"versions\": {\"qsdp\": \"9\"}}");

    assertThat(solve("--overwrite").err()).contains("format 2", "newer qsdp");
  }

  @Test
  void aFailedWriteLeavesWholeFilesAndASecondAttemptResumesByItself() throws IOException {
    Inputs.severalBatches(in);
    Path undisturbed = folder.resolve("undisturbed");
    Cli.run("solve", in, "--output", undisturbed);
    Fault.FULL.set(out);
    System.setProperty("spark.yarn.app.id", "application_1_0001");
    try {
      Cli first =
          Cli.runOn("local[1]", "solve", in, "--output", FaultyFileSystem.uri(out), "--overwrite");
      assertThat(first.exitCode()).isEqualTo(1);
      assertThat(first.err()).contains("No space left on device", "--resume");
      assertThat(out.resolve("_SUCCESS")).doesNotExist();
      assertThat(Outputs.run(out).get("failure").asText()).contains("No space left");
      assertThat(Outputs.solutions(out)).isNotEmpty().isSubsetOf(Outputs.solutions(undisturbed));
      Map<String, Object> kept = Outputs.files(out.resolve("results"));
      Fault.FULL.lift(out);

      Cli second = Cli.run("solve", in, "--output", FaultyFileSystem.uri(out), "--overwrite");

      assertThat(second.exitCode()).as(second.err()).isZero();
      assertThat(Outputs.files(out.resolve("results"))).containsAllEntriesOf(kept);
    } finally {
      System.clearProperty("spark.yarn.app.id");
    }
    assertThat(Outputs.solutions(out)).isEqualTo(Outputs.solutions(undisturbed));
    assertThat(Outputs.run(out).at("/times/attempts").asInt()).isEqualTo(2);
  }

  private Cli solve(Object... options) {
    return Cli.run(
        Stream.concat(Stream.of("solve", in, "--output", out), Stream.of(options)).toArray());
  }
}
