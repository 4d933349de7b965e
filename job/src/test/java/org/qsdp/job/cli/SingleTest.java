package org.qsdp.job.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.results.Column;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.Inputs;

class SingleTest {
  @TempDir Path folder;

  @Test
  void printsAMatrixThatComesBackUnchanged() throws IOException {
    Cli first =
        Cli.run(
            "single",
            Inputs.write(folder.resolve("a.csv"), ",a,b,c\na,1,1,0\nb,1,1,1\nc,0,1,1\n"),
            "--verbose");
    Cli second = Cli.run("single", Inputs.write(folder.resolve("b.csv"), first.out()));

    assertThat(first.exitCode()).isZero();
    assertThat(first.out().lines()).hasSize(4).first().isEqualTo(",a,b,c");
    assertThat(first.err()).contains("iter", "\n   1 ", "a: optimal", "Distance 0.52779");
    assertThat(second.out()).isEqualTo(first.out());
    assertThat(second.err()).contains("after 0 iterations");
  }

  @Test
  void jsonHasTheColumnsOfTheTable() throws IOException {
    Path file = Inputs.write(folder.resolve("a.csv"), "4,6,0\n6,9,3\n0,3,1\n");

    JsonNode row =
        new ObjectMapper().readTree(Cli.run("single", file, "--json", "--covariance").out());

    assertThat(row.properties().stream().map(Map.Entry::getKey))
        .containsExactlyElementsOf(Column.ALL.stream().map(Column::name).toList());
    assertThat(row.at("/x/0").asDouble()).isEqualTo(4);
    assertThat(row.get("distance").asDouble()).isCloseTo(Inputs.HIGHAM_DISTANCE, within(1e-6));
    assertThat(row.at("/top_changes/0/before").asDouble()).isCloseTo(1, within(1e-15));
    assertThat(row.at("/top_changes/0/after").asDouble()).isCloseTo(0.7607, within(1e-4));
  }

  @Test
  void printsEachBlockOfAGeneralProblem() throws IOException {
    // Minimise 2 x₁ + 3 x₂ + 5 x₃ with x₁ + x₂ + x₃ = 1: a 1 × 1 block and a diagonal one.
    String sdpa =
        "1\n2\n1 -2\n1\n0 1 1 1 -2\n0 2 1 1 -3\n0 2 2 2 -5\n1 1 1 1 1\n1 2 1 1 1\n1 2 2 2 1\n";

    List<String> lines =
        Cli.run("single", Inputs.write(folder.resolve("a.dat-s"), sdpa)).out().lines().toList();

    assertThat(lines).hasSize(3);
    assertThat(Double.parseDouble(lines.get(0))).isCloseTo(1, within(1e-6));
    assertThat(lines.get(2)).matches("[^,]+,[^,]+");
  }

  @Test
  void aFileOfSeveralProblemsNeedsAnId() throws IOException {
    Path file =
        Inputs.write(folder.resolve("a.jsonl"), Inputs.json("p", 2, 1) + Inputs.json("q", 3, 1));

    assertThat(Cli.run("single", file).exitCode()).isEqualTo(2);
    assertThat(Cli.run("single", file, "--id", "q").out().lines()).hasSize(3);
    assertThat(Cli.run("single", file, "--id", "r").err()).contains("no instance with the id");
  }

  @Test
  void badContentIsAFailedRowAndAMissingFileIsAMistake() throws IOException {
    Cli bad = Cli.run("single", Inputs.write(folder.resolve("a.csv"), "1,0.4x\n0.4,1\n"));

    assertThat(bad.exitCode()).isEqualTo(3);
    assertThat(bad.out()).isEmpty();
    assertThat(bad.err()).contains("invalid_input", "0.4x");
    assertThat(Cli.run("single", folder.resolve("absent.csv")).exitCode()).isEqualTo(2);
  }
}
