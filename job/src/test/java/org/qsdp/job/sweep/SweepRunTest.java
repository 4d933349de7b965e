package org.qsdp.job.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.DuckDb;

class SweepRunTest {
  @TempDir Path folder;

  @Test
  void thePapersSweepGivesThePapersIterationCounts() throws IOException {
    Path out = folder.resolve("out");
    Path paper = Path.of(System.getProperty("qsdp.root"), "conf", "paper.json");
    Cli run = Cli.run("sweep", paper, "--output", out);
    assertThat(run.exitCode()).as(run.toString()).isZero();

    for (Map.Entry<Integer, Integer> published : Map.of(10, 163, 20, 244, 30, 307).entrySet()) {
      String mean =
          "SELECT avg(iterations) FROM results WHERE method = 'short-step' AND n = "
              + published.getKey();
      assertThat((Double) DuckDb.column(out, mean).get(0))
          .isCloseTo(published.getValue(), withinPercentage(3));
    }
    // Each instance was solved by every method that takes it, to the same optimum.
    assertThat(
            DuckDb.column(
                out,
                """
                SELECT count(*) = if(kind = 'ncm', 3, 2)
                  AND max(primal_objective) - min(primal_objective) < 1e-5
                FROM results GROUP BY kind, n, tags['seed']\
                """))
        .hasSize(50)
        .containsOnly(true);
    assertThat(DuckDb.column(out, "SELECT count(x) FROM results")).containsExactly(0L);

    List<Object> lines =
        DuckDb.column(
            out,
            """
            SELECT format('{} {} 10/10 {:.1f} {:.1f} ',
                          n, method, avg(iterations), avg(function_evaluations))
            FROM results GROUP BY n, method\
            """);
    String[] expected = lines.toArray(String[]::new);
    assertThat(run.out().replaceAll(" +", " ")).contains(expected);
    assertThat(Cli.run("report", out).out().replaceAll(" +", " ")).contains(expected);
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("All 130 instances are optimal", "Mean iterations (log scale)");
  }

  @Test
  void oneCoreAndTwoGiveTheSameInstancesAndIterations() throws IOException {
    Path sweep =
        Files.writeString(
            folder.resolve("sweep.json"),
            """
            {"repeats": 4, "methods": ["auto", "predictor-corrector", "short-step"],
             "problems": [{"family": "rp", "sizes": [3, 6], "m": [0, 2]},
                          {"family": "ncm", "sizes": [4, 9], "alpha": 0.8},
                          {"family": "uniform", "sizes": [6, 120], "methods": "recentred"}]}\
            """);
    String rows =
        """
        SELECT instance_id, status, iterations, function_evaluations, primal_objective, x
        FROM results ORDER BY instance_id\
        """;
    for (String cores : List.of("1", "2")) {
      Cli run =
          Cli.runOn(
              "local[" + cores + "]",
              "sweep",
              sweep,
              "-o",
              folder.resolve(cores),
              "--solutions=primal");
      assertThat(run.exitCode()).as(run.toString()).isZero();
    }
    assertThat(DuckDb.query(folder.resolve("1"), rows))
        .hasSize(4 * (3 * 4 + 3 * 2 + 2))
        .isEqualTo(DuckDb.query(folder.resolve("2"), rows));
  }

  @Test
  void aWrongFileStopsTheRunBeforeAnythingIsWritten() throws IOException {
    Path sweep = Files.writeString(folder.resolve("sweep.json"), "{\n\"problem\": []}");
    Cli run = Cli.run("sweep", sweep, "--output", folder.resolve("out"));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("line 2", "Did you mean \"problems\"?").doesNotContain("\tat ");
    assertThat(folder.resolve("out")).doesNotExist();
  }
}
