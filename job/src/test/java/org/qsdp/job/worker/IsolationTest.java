package org.qsdp.job.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.Outputs;

/** The faults of an instance that leave its JVM alive. */
class IsolationTest {
  @TempDir Path folder;
  private Path in;
  private Path out;
  private Path table;

  @BeforeEach
  void writeThreeLines() throws IOException {
    in = folder.resolve("in");
    out = folder.resolve("out");
    table = Inputs.write(in.resolve("_table.csv"), Inputs.HIGHAM);
    String middle = "{\"kind\": \"ncm\", \"matrix\": \"_table.csv\", \"id\": \"b\"}\n";
    Inputs.write(
        in.resolve("lines.jsonl"), Inputs.json("a", 3, 1) + middle + Inputs.json("c", 3, 2));
  }

  @ParameterizedTest
  @CsvSource({
    "FAIL_ONCE, optimal",
    "FORBID, invalid_input",
    "THROW, crashed",
    "EXHAUST, too_large"
  })
  void aFaultCostsNoOtherRow(Fault fault, String status) throws IOException {
    fault.set(table);

    solve();

    assertThat(Outputs.statuses(out)).containsExactly("a optimal", "b " + status, "c optimal");
    assertThat(Fault.FAIL_ONCE.isSet(table)).isFalse();
  }

  @Test
  void aForbiddenFileIsOneRow() throws IOException {
    Fault.FORBID.set(Inputs.write(in.resolve("secret.csv"), Inputs.HIGHAM));

    assertThat(solve().out()).contains("3 optimal", "secret: invalid_input", "Permission denied");
  }

  @Test
  void anOutageIsNeverRecordedAsBadInput() throws IOException {
    Inputs.severalBatches(in);
    Fault.FAIL.set(in.resolve("m00.csv"));

    Cli during = solve();

    assertThat(during.exitCode()).isEqualTo(1);
    assertThat(during.err()).contains("m00.csv cannot be read: Connection reset");
    assertThat(Outputs.files(out.resolve("results")))
        .hasSize(Outputs.run(out).get("batches").asInt() - 1);
    Fault.FAIL.lift(in.resolve("m00.csv"));
    assertThat(solve().out()).contains("15 instances: 15 optimal");
  }

  private Cli solve() {
    return Cli.run("solve", FaultyFileSystem.uri(in), "--output", out, "--resume");
  }
}
