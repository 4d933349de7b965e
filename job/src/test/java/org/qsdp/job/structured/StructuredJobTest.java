package org.qsdp.job.structured;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.job.testing.Inputs;

/** Rank limits, factors, shrinking and decimals through the commands, as a user runs them. */
class StructuredJobTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("qsdp.root"), "examples");

  @TempDir Path folder;

  @Test
  void problemFilesAreSolvedReportedAndExported() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    Path desks = Files.copy(EXAMPLES.resolve("matrices/desks.csv"), folder.resolve("desks.csv"));
    Map<String, String> keys =
        Map.of(
            "rank", "\"matrix\": \"%s\", \"rank\": 3".formatted(desks),
            "factors", "\"matrix\": \"%s\", \"factors\": 1".formatted(desks),
            "rounded", "\"matrix\": \"%s\", \"decimals\": 2".formatted(desks),
            "shrunk", "\"matrix\": [[1, 1.25], [1.25, 1]], \"shrink\": true",
            "shares", "\"matrix\": [[1, 1.25], [1.25, 1]], \"shrink\": [[1, 0.5], [0.5, 1]]");
    for (var entry : keys.entrySet()) {
      Inputs.write(
          in.resolve(entry.getKey() + ".json"), "{\"kind\": \"ncm\", " + entry.getValue() + "}");
    }
    Path out = folder.resolve("out");

    Cli run = Cli.run("solve", in, "--output", out);

    assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
    assertThat(run.out()).contains("4 optimal", "1 stationary");
    assertThat((double) row(out, "shrunk").get("shrinkage")).isCloseTo(0.2, within(1e-9));
    assertThat((double) row(out, "shares").get("shrinkage")).isCloseTo(0.4, within(1e-9));
    assertThat(DuckDb.doubles(row(out, "rounded").get("x"))).startsWith(1, 0.73, -0.52, 0.53, 0.31);
    Map<String, Object> factors = row(out, "factors");
    assertThat((double) factors.get("distance_bound"))
        .isStrictlyBetween(0.0, (double) factors.get("distance"));
    assertThat(Files.readString(out.resolve("report.html"))).contains("stationary", "0.568");

    Path files = folder.resolve("files");
    assertThat(Cli.run("export", out, "--output", files).exitCode()).isZero();
    assertThat(files.resolve("factors.csv")).exists();
    List<String> lines = Files.readAllLines(files.resolve("rank.loadings.csv"));
    assertThat(lines).hasSize(6);
    assertThat(lines.get(2)).startsWith("Credit,");
    double[] equities = numbers(lines.get(1));
    double[] credit = numbers(lines.get(2));
    assertThat(equities[0] * credit[0] + equities[1] * credit[1] + equities[2] * credit[2])
        .isCloseTo(DuckDb.doubles(row(out, "rank").get("x"))[1], within(1e-14));
  }

  @Test
  void repairFitsFactorsToWeightedPortfoliosWithGapsAndRoundsThem() {
    Path out = folder.resolve("out");

    Cli run =
        Cli.run(
            "repair",
            "--prices=" + EXAMPLES.resolve("prices/prices.csv"),
            "--portfolios=" + EXAMPLES.resolve("prices/portfolios.csv"),
            "--as-of=2025-06-30",
            "--factors=2",
            "--min-eigenvalue=0.05",
            "--decimals=3",
            "--output=" + out);

    assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
    assertThat(
            DuckDb.column(
                out,
                "SELECT len(loadings) = 2 * n AND min_eigenvalue >= 0.05"
                    + " AND x = list_transform(x, v -> round(v, 3)) FROM results"))
        .containsExactly(true, true, true);
  }

  @Test
  void aSweepVariesTheRank() throws IOException {
    Path sweep =
        Inputs.write(
            folder.resolve("sweep.json"),
            """
            {"version": 1, "repeats": 1, "sizes": [12], "methods": ["recentred"],
             "problems": [{"family": "uniform", "rank": [2, 4, 12]}]}\
            """);
    Path out = folder.resolve("out");

    Cli run = Cli.run("sweep", sweep, "--output", out, "--solutions", "primal");

    assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
    assertThat(DuckDb.column(out, "SELECT len(loadings) FROM results ORDER BY distance DESC"))
        .containsExactly(24L, 48L, 144L);
  }

  @Test
  void singleSucceedsAtALocalMinimumAndFailsOnAnUnsupportedMixture() {
    Path desks = EXAMPLES.resolve("matrices/desks.csv");
    Cli local = Cli.run("single", desks, "--factors", "1");
    assertThat(local.exitCode()).isZero();
    assertThat(local.err()).contains("stationary");

    Cli refused = Cli.run("single", desks, "--rank", "2", "--lower", "0");
    assertThat(refused.exitCode()).isEqualTo(3);
    assertThat(refused.err()).contains("invalid_input", "rank cannot be combined with bounds");
  }

  private static Map<String, Object> row(Path output, String id) {
    return DuckDb.query(output, "FROM results WHERE instance_id = " + DuckDb.quote(id)).get(0);
  }

  private static double[] numbers(String labelledLine) {
    return Stream.of(labelledLine.split(",")).skip(1).mapToDouble(Double::parseDouble).toArray();
  }
}
