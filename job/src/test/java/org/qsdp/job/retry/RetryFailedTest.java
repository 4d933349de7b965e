package org.qsdp.job.retry;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.LockedFileSystem;
import org.qsdp.job.testing.Outputs;

/** After a retry, the table is that of a run which never met the fault. */
class RetryFailedTest {
  private static final String LOCKED = "spark.hadoop.fs.locked.impl";
  private static final String OVERHEAD = "spark.executor.memoryOverhead";

  @TempDir Path folder;
  private Path in;
  private Path out;

  @BeforeEach
  void nameFolders() {
    in = folder.resolve("in");
    out = folder.resolve("out");
    System.setProperty(LOCKED, LockedFileSystem.class.getName());
    System.setProperty(LOCKED + ".disable.cache", "true");
  }

  @AfterEach
  void liftFaults() {
    System.clearProperty(LOCKED);
    System.clearProperty(LOCKED + ".disable.cache");
    System.clearProperty(OVERHEAD);
    LockedFileSystem.FORBIDDEN.clear();
  }

  @Test
  void filesThatWereMissingOrForbiddenAreReadAndOtherRowsStay() throws IOException {
    String side = "{\"kind\": \"ncm\", \"matrix\": \"_late.csv\", \"id\": \"twin\"}\n";
    Inputs.write(
        in.resolve("lines.jsonl"), Inputs.json("twin", 3, 1) + side + Inputs.json("c", 3, 2));
    Inputs.write(in.resolve("wrong.csv"), "1,2,3\n4,x\n");
    Inputs.write(in.resolve("secret lines.jsonl"), lines(3, 4));
    DuckDb.run(
        "COPY (SELECT 'p' || i AS instance_id, [1, i, i, 1]::DOUBLE[] AS matrix FROM range(2100)"
            + " t(i)) TO "
            + DuckDb.quote(in.resolve("secret.parquet"))
            + " (ROW_GROUP_SIZE 2048)");
    LockedFileSystem.FORBIDDEN.addAll(List.of("secret lines.jsonl", "secret.parquet"));
    String input = "locked:" + in;
    Cli first = solve(input);
    assertThat(first.out()).contains("6 instances: 2 optimal, 4 invalid_input");
    assertThat(first.err()).contains("--retry-failed solves 3 rows again");
    String kept = "SELECT * FROM results WHERE instance_id IN ('twin', 'c', 'wrong') ORDER BY 1";
    List<Map<String, Object>> before = DuckDb.query(out, kept);
    LockedFileSystem.FORBIDDEN.clear();
    Inputs.write(in.resolve("_late.csv"), Inputs.HIGHAM);
    Files.setLastModifiedTime(in.resolve("secret.parquet"), FileTime.fromMillis(0));

    assertThat(solve(input, "--resume").err()).contains("_late.csv was absent", "--retry-failed");
    Cli retry = solve(input, "--retry-failed");

    assertThat(retry.err()).contains("Retrying 3 rows.");
    assertThat(retry.out()).contains("2,107 instances: 2,106 optimal, 1 invalid_input");
    assertThat(DuckDb.query(out, kept)).isEqualTo(before);
    assertThat(Outputs.solutions(out)).isEqualTo(undisturbed(input));
    Map<String, Object> files = Outputs.files(out);
    assertThat(solve(input, "--retry-failed").err()).contains("no rows to retry");
    assertThat(solve(input, "--resume").exitCode()).isEqualTo(3);
    assertThat(Outputs.files(out)).isEqualTo(files).containsKeys("_SUCCESS", "report.html");
  }

  @Test
  void aNewTimeLimitAndMoreMemoryAreUsedAndNothingElseMayChange() throws IOException {
    Inputs.write(in.resolve("lines.jsonl"), lines(4, 30) + Inputs.json("large", 200, 1));
    System.setProperty(OVERHEAD, "1m");
    assertThat(solve(in, "--time-limit", "1e-9").out()).contains("4 time_limit", "1 too_large");

    assertThat(solve(in, "--retry-failed", "--tolerance", "1e-6").err())
        .contains("--tolerance was")
        .doesNotContain("--time-limit");
    assertThat(solve(in, "--retry-failed", "--overwrite").exitCode()).isEqualTo(2);
    assertThat(solve(in, "--retry-failed", "--time-limit", "600").out())
        .contains("4 optimal, 1 too_large");
    System.clearProperty(OVERHEAD);
    Cli last = solve(in, "--retry-failed");

    assertThat(last.exitCode()).as(last.toString()).isZero();
    assertThat(Outputs.solutions(out)).isEqualTo(undisturbed(in));
  }

  @Test
  void aRowKeepsItsNameWhenItsFileCannotBeReadAtTheRetry() throws IOException {
    Path table = Inputs.write(in.resolve("_table.csv"), Inputs.HIGHAM);
    String side = "{\"kind\": \"ncm\", \"matrix\": \"_table.csv\", \"id\": \"b\"}\n";
    Path lines =
        Inputs.write(in.resolve("lines.jsonl"), lines(1, 3) + side + Inputs.json("z", 3, 5));
    String input = FaultyFileSystem.uri(in);
    Fault.EXHAUST.set(table);
    solve(input);
    Fault.EXHAUST.lift(table);

    Fault.FORBID.set(lines);
    solve(input, "--retry-failed");
    assertThat(Outputs.statuses(out)).containsExactly("b invalid_input", "i0 optimal", "z optimal");
    Fault.FORBID.lift(lines);

    assertThat(solve(input, "--retry-failed").exitCode()).isZero();
    assertThat(Outputs.solutions(out)).isEqualTo(undisturbed(input));
  }

  private static String lines(int count, int n) {
    return IntStream.range(0, count)
        .mapToObj(i -> Inputs.json("i" + i, n, i))
        .collect(Collectors.joining());
  }

  private List<Map<String, Object>> undisturbed(Object input) {
    Cli.run("solve", input, "--output", folder.resolve("undisturbed"));
    return Outputs.solutions(folder.resolve("undisturbed"));
  }

  private Cli solve(Object input, Object... options) {
    return Cli.run(
        Stream.concat(Stream.of("solve", input, "--output", out), Stream.of(options)).toArray());
  }
}
