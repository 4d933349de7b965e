package org.qsdp.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.Solver;
import org.qsdp.job.testing.Cli;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;

/** The session's serialiser refuses any class of ours, as a strict platform's does. */
class QsdpFramesTest {
  private static final Path PRICES = Path.of(System.getProperty("qsdp.root"), "examples/prices");

  @TempDir static Path folder;
  private static SparkSession spark;

  @BeforeAll
  static void runTheCommandAndStartASession() {
    Cli run =
        Cli.run(
            "repair",
            "--prices",
            PRICES.resolve("prices.csv"),
            "--portfolios",
            PRICES.resolve("portfolios.csv"),
            "--fixed",
            PRICES.resolve("stress.csv"),
            "--window",
            100,
            "--output",
            folder.resolve("night"));
    assertThat(run.exitCode()).as(run.err()).isZero();
    spark =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.sql.shuffle.partitions", 2)
            .config("spark.sql.warehouse.dir", folder.resolve("warehouse").toString())
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.kryo.registrationRequired", true)
            // Spark 3.5 does not register this class of its own, which toLocalIterator uses.
            .config("spark.kryo.classesToRegister", "[Lorg.apache.spark.util.io.ChunkedByteBuffer;")
            .getOrCreate();
  }

  @AfterAll
  static void stop() {
    spark.stop();
  }

  @Test
  void aFrameGivesTheLibrarysResultsAndABadRowItsStatus() {
    Dataset<Row> frame =
        spark.sql(
            """
            VALUES (1, array(1, 1, 0, 1, 1, 1, 0, 1, 1), array('a', 'b', 'c'), array(1, 2, 5)),
                   (2, array(1, 1, 0), null, null) AS t(id, matrix, labels, asset_weights)
            """);
    NcmProblem same =
        NcmProblem.of(3, new double[] {1, 1, 0, 1, 1, 1, 0, 1, 1})
            .withAssetWeights(new double[] {1, 2, 5})
            .withMinEigenvalue(0.01);

    List<Row> rows =
        QsdpFrames.nearestCorrelation(frame, Map.of("min_eigenvalue", "0.01"))
            .select("status", "x", "labels")
            .collectAsList();

    assertThat(rows)
        .extracting(row -> row.getString(0))
        .containsExactly("optimal", "invalid_input");
    assertThat(x(rows.get(0)))
        .containsExactly(
            Solver.with(Settings.defaults()).solve(same).x().orElseThrow().toFlatArray());
    assertThat(rows.get(0).getList(2)).containsExactly("a", "b", "c");
  }

  @Test
  void aFilterOnTheResultLeavesOneCallInThePlan() {
    Dataset<Row> frame = spark.range(4).selectExpr("array(1, 2 * id, 2 * id, 1) AS matrix");

    Dataset<Row> moved = QsdpFrames.nearestCorrelation(frame).where("distance > 0 AND n = 2");

    assertThat(moved.queryExecution().optimizedPlan().toString())
        .containsOnlyOnce("NearestCorrelationCall");
    assertThat(moved.collectAsList()).hasSize(3);
  }

  @Test
  void repairGivesTheRowsOfTheCommand() {
    Dataset<Row> ours =
        QsdpFrames.repair(
            read("prices"), read("portfolios"), read("stress"), Map.of("window", "100"));
    Dataset<Row> theirs =
        spark.read().schema(ours.schema()).parquet(folder.resolve("night/results").toString());

    List<Row> expected = sorted(theirs);
    List<Row> rows = sorted(ours);

    assertThat(rows).hasSameSizeAs(expected).isNotEmpty();
    for (int k = 0; k < rows.size(); k++) {
      assertThat(rows.get(k).getString(0)).isEqualTo(expected.get(k).getString(0));
      assertThat(x(rows.get(k))).containsExactly(x(expected.get(k)), within(1e-12));
    }
  }

  @Test
  void aWrongOptionIsRefusedAtOnce() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> QsdpFrames.repair(read("prices"), Map.of("window", "1")))
        .withMessage("window is 1; it must be 2 or more.");
  }

  private static Dataset<Row> read(String name) {
    return spark.read().option("header", true).csv(PRICES.resolve(name + ".csv").toString());
  }

  private static List<Row> sorted(Dataset<Row> table) {
    return table
        .select("instance_id", "x")
        .coalesce(1)
        .sortWithinPartitions("instance_id")
        .collectAsList();
  }

  private static double[] x(Row row) {
    return row.<Double>getList(1).stream().mapToDouble(entry -> entry).toArray();
  }
}
