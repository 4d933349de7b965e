package org.qsdp.job.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.problem.NcmProblem;

/** Whole runs, read back with DuckDB. */
class RepairCommandTest {
  private static final Path EXAMPLE =
      Path.of(System.getProperty("qsdp.root"), "examples", "prices");
  private static final Path PRICES = EXAMPLE.resolve("prices.csv");
  private static final Path PORTFOLIOS = EXAMPLE.resolve("portfolios.csv");

  @TempDir static Path folder;
  private static Map<String, Object> plain;
  private static int runs;

  @BeforeAll
  static void repairTheExample() {
    plain = firm();
  }

  @Test
  void theExampleNeedsRepair() {
    assertThat((double) plain.get("input_min_eigenvalue")).isLessThan(-0.1);
    assertThat((double) plain.get("min_eigenvalue")).isPositive();
    assertThat(plain.get("warnings")).isEqualTo(List.of("Left out, with constant returns: CASH."));
  }

  @Test
  void theRowSaysWhatItsEstimateRestsOn() {
    String returns =
        "WITH r AS (SELECT date, COLUMNS(* EXCLUDE date) / lag(COLUMNS(* EXCLUDE date)) OVER (ORDER BY date) FROM %s ORDER BY date DESC LIMIT 252) "
            .formatted(DuckDb.quote(PRICES));
    Path out =
        repair(
            "--prices",
            PRICES,
            "--portfolios",
            PORTFOLIOS,
            "--fixed",
            EXAMPLE.resolve("stress.csv"),
            "--min-eigenvalue",
            0.01);
    Map<String, Object> row =
        DuckDb.query(
                out,
                """
                SELECT *, labels[top_changes[1].row + 1] a, labels[top_changes[1].column + 1] b,
                  labels[fixed_pairs[1].row + 1] c, labels[fixed_pairs[1].column + 1] d,
                  fixed_pairs[1].before replaced, top_common_days[1] common,
                  asset_returns[list_position(labels, 'BIRCH')] birch
                FROM results WHERE instance_id LIKE 'firm@%'
                """)
            .get(0);
    String pair =
        "SELECT min(date)::VARCHAR AS start, count(BIRCH)::INT birch, count(%s + %s)::INT common,"
            + " corr(%s, %s) replaced FROM r";
    Map<String, Object> expected =
        DuckDb.run(returns + pair.formatted(row.get("a"), row.get("b"), row.get("c"), row.get("d")))
            .get(0);
    assertThat(row)
        .containsEntry("window_start", expected.get("start"))
        .containsEntry("window_end", "2025-06-30")
        .containsEntry("window_returns", 252)
        .containsEntry("birch", expected.get("birch"))
        .containsEntry("common", expected.get("common"));
    assertThat((double) row.get("replaced"))
        .isCloseTo((double) expected.get("replaced"), within(1e-12));
    double[] spectrum =
        LargestEigenvalueTest.eigenvalues(
            NcmProblem.of((int) row.get("n"), DuckDb.doubles(row.get("x"))).matrix());
    assertThat((double) row.get("condition_number"))
        .isCloseTo(spectrum[spectrum.length - 1] / spectrum[0], within(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"--rank, 3", "--factors, 2", "--decimals, 3"})
  void takesTheStructuredRepairs(String option, int value) {
    Map<String, Object> row = firm(option, value);
    double[] x = DuckDb.doubles(row.get("x"));
    if (option.equals("--decimals")) {
      assertThat(x)
          .containsExactly(Arrays.stream(x).map(entry -> Math.rint(1000 * entry) / 1000).toArray());
    } else {
      assertThat(DuckDb.doubles(row.get("loadings"))).hasSize((int) row.get("n") * value);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--as-of 2025-06-27",
        "--window 200",
        "--min-overlap 50",
        "--weight-by overlap",
        "--min-eigenvalue 0.05",
        "--lower 0.5",
        "--upper 0.9"
      })
  void eachOptionChangesTheMatrix(String option) {
    assertThat(largestDifference(firm((Object[]) option.split(" ", -1)), plain))
        .isGreaterThan(1e-4);
  }

  @Test
  void trustChangesTheMatrix() throws IOException {
    Path equal =
        Files.writeString(
            folder.resolve("equal.csv"), Files.readString(PORTFOLIOS).replace(",4", ",1"));
    Path out = repair("--prices", PRICES, "--portfolios", equal);
    assertThat(largestDifference(firmIn(out), plain)).isGreaterThan(1e-3);
  }

  @Test
  void aFixedEntryComesBackBitForBit() {
    Map<String, Object> row = firm("--fixed", EXAMPLE.resolve("stress.csv"));
    assertThat(entry(row, "ALDER", "MAPLE")).isEqualTo(0.95);
    assertThat(entry(row, "SPRUCE", "MAPLE")).isEqualTo(0.5);
  }

  @Test
  void agreesWithDuckDbOnReturnsCorrelationsAndVariances() {
    Path returns = folder.resolve("returns.parquet");
    DuckDb.run(
        ("COPY (SELECT date, ALDER / lag(ALDER) OVER w - 1 ALDER, HAZEL / lag(HAZEL) OVER w - 1"
                + " HAZEL FROM %s WINDOW w AS (ORDER BY date)) TO %s")
            .formatted(DuckDb.quote(PRICES), DuckDb.quote(returns)));
    Map<String, Object> expected =
        DuckDb.run(
                "SELECT corr(ALDER, HAZEL) r, var_samp(ALDER) a, var_samp(HAZEL) h FROM (FROM %s ORDER BY date DESC LIMIT 252)"
                    .formatted(DuckDb.quote(returns)))
            .get(0);
    Map<String, Object> row = DuckDb.query(repair("--returns", returns), "FROM results").get(0);
    assertThat(row).containsEntry("instance_id", "all@2025-06-30");
    assertThat(entry(row, "ALDER", "HAZEL")).isCloseTo((double) expected.get("r"), within(1e-14));

    Map<String, Object> covariance = firm("--covariance");
    assertThat(entry(covariance, "ALDER", "ALDER"))
        .isCloseTo((double) expected.get("a"), within(1e-17));
    assertThat(entry(covariance, "HAZEL", "HAZEL"))
        .isCloseTo((double) expected.get("h"), within(1e-17));
  }

  @Test
  void aRangeGivesEachDateTheMatrixOfItsOwnRun() {
    Path out =
        repair("--prices", PRICES, "--portfolios", PORTFOLIOS, "--as-of", "2025-06-27..2025-07-31");
    assertThat(
            DuckDb.column(out, "SELECT instance_id FROM results WHERE tags['portfolio'] = 'firm'"))
        .containsExactlyInAnyOrder("firm@2025-06-27", "firm@2025-06-30");
    assertThat(DuckDb.column(out, "SELECT x FROM results WHERE instance_id = 'firm@2025-06-30'"))
        .containsExactly(plain.get("x"));
  }

  @Test
  void maxAgeAdmitsOlderPricesAndResumeNamesAChange() {
    Path out = repair("--prices", PRICES, "--as-of", "2025-07-31", "--max-age", 31);
    assertThat(DuckDb.column(out, "SELECT instance_id FROM results"))
        .containsExactly("all@2025-06-30");
    Cli again = Cli.run("repair", "--prices", PRICES, "--window", 100, "--resume", "--output", out);
    assertThat(again.exitCode()).isEqualTo(2);
    assertThat(again.err()).contains("--window");
  }

  @ParameterizedTest
  @CsvSource({
    "--as-of 2025-07-08, --max-age",
    "--window 10, --min-overlap",
    "--min-overlap 1, --min-overlap",
    "--max-age -1, --max-age",
    "--returns r.csv, either",
    "--portfolios nowhere.csv, nowhere.csv",
    "--weight-by volume, --weight-by",
    "--columns date, three",
    "--sheet Prices, Prices",
    "--time-zone Nowhere, --time-zone",
    "--half-life 0, --half-life",
    "--half-life 60 --estimator kendall, --estimator kendall",
    "--missing -99.99 --missing ND --calendar some, --calendar"
  })
  void aMistakeWritesNothing(String option, String cause) {
    Path out = folder.resolve("refused");
    Cli run =
        run(
            out,
            Stream.concat(Stream.of("--prices", PRICES), Stream.of(option.split(" ", -1)))
                .toArray());
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(cause).doesNotContain("Exception");
    assertThat(out).doesNotExist();
  }

  @Test
  void meetsTheExpectedValuesOnRealPrices() throws IOException {
    Path data = Path.of(System.getProperty("qsdp.shared"), "data", "prices");
    assumeTrue(Files.isDirectory(data), "The shared data are absent.");
    Map<List<String>, List<String[]>> byRun =
        Files.readAllLines(data.resolve("expected.csv")).stream()
            .skip(1)
            .map(line -> line.split(",", -1))
            .collect(Collectors.groupingBy(cells -> List.of(cells[0], cells[1], cells[2])));
    assertThat(byRun).isNotEmpty();
    byRun.forEach(
        (key, rows) -> {
          Path out =
              repair(
                  "--prices",
                  data.resolve("ftse100.csv.gz"),
                  "--portfolios",
                  data.resolve("portfolios.csv"),
                  "--calendar",
                  "file",
                  "--as-of",
                  key.get(0),
                  "--window",
                  key.get(1),
                  "--weight-by",
                  key.get(2));
          for (String[] cells : rows) {
            String id = cells[3] + "@" + cells[0];
            Map<String, Object> row =
                DuckDb.query(out, "FROM results WHERE instance_id = '" + id + "'").get(0);
            assertThat(row).as(id).containsEntry("n", Integer.valueOf(cells[4]));
            assertThat((double) row.get("input_min_eigenvalue"))
                .as(id)
                .isCloseTo(Double.parseDouble(cells[5]), within(1e-6));
            assertThat((double) row.get("distance"))
                .as(id)
                .isCloseTo(Double.parseDouble(cells[6]), within(1e-6));
          }
        });
  }

  private static Map<String, Object> firm(Object... options) {
    return firmIn(
        repair(
            Stream.concat(
                    Stream.of("--prices", PRICES, "--portfolios", PORTFOLIOS), Stream.of(options))
                .toArray()));
  }

  private static Map<String, Object> firmIn(Path out) {
    return DuckDb.query(out, "FROM results WHERE instance_id LIKE 'firm@%'").get(0);
  }

  /** A run in which every row must be optimal. */
  private static Path repair(Object... options) {
    Path out = folder.resolve("out-" + runs++);
    Cli run = run(out, options);
    assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
    return out;
  }

  private static Cli run(Path out, Object... options) {
    List<Object> arguments = new ArrayList<>(List.of("repair", "--output", out));
    arguments.addAll(List.of(options));
    return Cli.run(arguments.toArray());
  }

  private static double entry(Map<String, Object> row, String first, String second) {
    List<?> labels = (List<?>) row.get("labels");
    return DuckDb.doubles(row.get("x"))[
        labels.indexOf(first) * labels.size() + labels.indexOf(second)];
  }

  private static double largestDifference(Map<String, Object> row, Map<String, Object> other) {
    assertThat(row.get("labels")).isEqualTo(other.get("labels"));
    double[] x = DuckDb.doubles(row.get("x"));
    double[] y = DuckDb.doubles(other.get("x"));
    return IntStream.range(0, x.length).mapToDouble(k -> Math.abs(x[k] - y[k])).max().orElseThrow();
  }
}
