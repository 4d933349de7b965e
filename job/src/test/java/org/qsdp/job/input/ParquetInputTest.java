package org.qsdp.job.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qsdp.io.Admission;
import org.qsdp.io.Identity;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.job.plan.Loading;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.plan.Workload;
import org.qsdp.job.storage.Storage;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.job.testing.Inputs;
import org.qsdp.option.OptionValues;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/** Tables as other writers make them. */
class ParquetInputTest {
  private static final SolveOptions OPTIONS = new SolveOptions(OptionValues.NONE);
  private static final int ROWS = 3000;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "PARQUET_1_0, SNAPPY, false",
    "PARQUET_1_0, GZIP, true",
    "PARQUET_2_0, ZSTD, true",
    "PARQUET_2_0, UNCOMPRESSED, false"
  })
  void oneRowGroupIsSplitAndItsSlicesReadInAnyOrder(
      WriterVersion version, CompressionCodecName codec, boolean dictionary) throws IOException {
    Workload workload = plan(write(version, codec, dictionary));
    List<Integer> units = new ArrayList<>(IntStream.range(0, workload.size()).boxed().toList());
    Collections.shuffle(units, new Random(2));

    List<Instance> instances = load(workload, units, Admission.ANY);

    assertThat(units).hasSizeGreaterThan(2);
    assertThat(instances.stream().map(instance -> instance.identity().id()))
        .doesNotHaveDuplicates()
        .hasSize(ROWS);
    for (Instance instance : instances) {
      int row = Integer.parseInt(instance.identity().id());
      SymmetricMatrix matrix = ((NcmProblem) ((Instance.Loaded) instance).problem()).matrix();
      assertThat(matrix.order()).isEqualTo(order(row));
      assertThat(matrix.get(order(row) - 1, 0)).isEqualTo(entry(row, order(row) - 1, 0));
    }
  }

  @ParameterizedTest
  @CsvSource({"900, 900", "4, 1000000"})
  void slicesAreEvenWhetherOrNotAFewRowsAreLarge(int entries, int firstEntries) throws IOException {
    Workload workload =
        plan(
            duckDb(
                "SELECT i AS instance_id, range(if(i < 3, "
                    + firstEntries
                    + ", "
                    + entries
                    + ")) AS matrix FROM range(2000) t(i)"));
    List<Integer> backwards =
        IntStream.range(0, workload.size()).mapToObj(i -> workload.size() - 1 - i).toList();

    assertThat(workload.size()).isGreaterThan(3);
    assertThat(workload.instances(0) == 1).isEqualTo(firstEntries > entries);
    assertThat(
            load(workload, backwards, Admission.ANY).stream()
                .map(instance -> instance.identity().id()))
        .doesNotHaveDuplicates()
        .hasSize(2000);
  }

  @Test
  void damagedPagesCostOnlyRowsThatNeedThem() throws IOException {
    Path file = write(WriterVersion.PARQUET_1_0, CompressionCodecName.GZIP, false);
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, bytes.length / 2, bytes.length / 2 + 2000, (byte) 0xff);
    Files.write(file, bytes);

    List<Instance> instances = load(file, Admission.ANY);

    assertThat(instances.stream().map(instance -> instance.identity().id()))
        .doesNotHaveDuplicates()
        .hasSize(ROWS);
    assertThat(instances.get(0)).isInstanceOf(Instance.Loaded.class);
    assertThat(outcome(instances.get(ROWS - 1))).contains("invalid_input", "damaged");
  }

  @Test
  void eachWrongRowSaysWhatIsWrong() throws IOException {
    Path file =
        duckDb(
            """
            FROM (VALUES ('ok', [1, 0.5, 0.5, 1]::FLOAT[], ['007', 'NA']), ('gap', [1, NULL, NULL, 1], NULL),
              (NULL, [1], []), ('null', NULL, NULL), ('odd', [1, 2, 3], NULL), ('few', [1, 0, 0, 1], ['a']),
              ('large', range(400), NULL), ('last', [1], NULL)) t(instance_id, matrix, labels)\
            """);

    List<Instance> instances =
        load(file, shape -> shape.order() > 10 ? Optional.of("No room.") : Optional.empty());

    assertThat(instances.stream().map(ParquetInputTest::outcome))
        .satisfiesExactly(
            row -> assertThat(row).isEqualTo("ok [007, NA] [1.0, 0.5, 0.5, 1.0]"),
            row -> assertThat(row).isEqualTo("gap [] [1.0, NaN, NaN, 1.0]"),
            row -> assertThat(row).isEqualTo("table#3 [] [1.0]"),
            row -> assertThat(row).contains("invalid_input", "row 4", "null or empty"),
            row -> assertThat(row).contains("invalid_input", "row 5", "3 numbers"),
            row -> assertThat(row).contains("invalid_input", "row 6", "labels"),
            row -> assertThat(row).contains("too_large", "No room."),
            row -> assertThat(row).isEqualTo("last [] [1.0]"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          7 AS instance_id, [1.0, 0.25, 0.25, 1.0] AS matrix, NULL AS labels | 7 [] [1.0, 0.25, 0.25, 1.0]
          'a' AS instance_id, [1]::DOUBLE[1] AS matrix, [7203] AS labels     | a [7203] [1.0]
          'a' AS id, [1] AS matrix                                           | a [] [1.0]
          'a' AS instance_id, [1] AS entries                                 | this one has instance_id, entries
          'a' AS instance_id, [[[1]]] AS matrix                              | must be a flat list of numbers
          'a' AS instance_id, ['1'] AS matrix                                | must be a flat list of numbers
          """)
  void columnsAreReadOrRefusedByTheirTypes(String columns, String expected) throws IOException {
    assertThat(
            load(duckDb("SELECT " + columns), Admission.ANY).stream()
                .map(ParquetInputTest::outcome))
        .singleElement()
        .asString()
        .contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          DATE '2025-06-30'                            | 2025-06-30
          TIMESTAMP '2025-06-30 00:00:00'              | 2025-06-30
          TIMESTAMP_NS '2025-06-30 16:30:00.5'         | 2025-06-30 16:30:00.5
          TIMESTAMPTZ '2025-06-30 16:30:00+02'         | 2025-06-30 14:30:00Z
          TIME '16:30:00'                              | 16:30:00
          4000000000::UINTEGER                         | 4000000000
          18446744073709551615::UBIGINT                | 18446744073709551615
          12.50::DECIMAL(30, 2)                        | 12.50
          7203::DOUBLE                                 | 7203
          UUID 'f81d4fae-7dec-11d0-a765-00a0c91e6bf6'  | f81d4fae-7dec-11d0-a765-00a0c91e6bf6
          """)
  void idsAndLabelsReadAsTheirLogicalTypes(String value, String text) throws IOException {
    Path file =
        duckDb("SELECT " + value + " AS INSTANCE_ID, [1] AS Matrix, [" + value + "] AS Labels");
    assertThat(outcome(load(file, Admission.ANY).get(0))).isEqualTo(text + " [" + text + "] [1.0]");
  }

  @Test
  void listsOfRowsMustBeSquareAndARefusalGivesTheWholeOrder() throws IOException {
    Path file =
        duckDb(
            """
            FROM (VALUES ('ragged', [[1], [0.5, 1, 0]]), ('large', [range(900) FOR i IN range(900)]),
              ('ok', [[1, NULL], [0.5, 1]])) t(instance_id, matrix)\
            """);
    assertThat(
            load(
                    file,
                    shape ->
                        shape.order() > 10 ? Optional.of("n = " + shape.order()) : Optional.empty())
                .stream()
                .map(ParquetInputTest::outcome))
        .satisfiesExactly(
            row -> assertThat(row).contains("row 1: The matrix is not square"),
            row -> assertThat(row).contains("too_large", "n = 900"),
            row -> assertThat(row).isEqualTo("ok [] [1.0, 0.5, 0.5, 1.0]"));
  }

  /** In the last two, the lower triangle is 0, which shows whether the order is heeded. */
  @Test
  void sparkMlMatricesMayBeSparseOrTransposed() throws IOException {
    String matrix =
        "({type: %s::TINYINT, numRows: 2, numCols: %s, colPtrs: %s::INT[], rowIndices: %s::INT[],"
            + " \"values\": %s::DOUBLE[], isTransposed: %s})";
    Path file =
        duckDb(
            "FROM (VALUES "
                + String.join(
                    ", ",
                    matrix.formatted(1, 3, null, null, "[1, 0, 0, 1, 0, 0]", false),
                    matrix.formatted(0, 2, "[0, 1, 3]", "[0, 0, 2]", "[1, 0.5, 1]", false),
                    matrix.formatted(0, 2, "[0, 1, 3]", "[0, 0, 1]", "[1, 0.5, 1]", false),
                    matrix.formatted(1, 2, null, null, "[1, 0.5, 0, 1]", true))
                + ") t(\"pearson(features)\")");
    List<Instance> instances = load(file, Admission.ANY);
    assertThat(outcome(instances.get(0))).contains("2 rows and 3 columns");
    assertThat(outcome(instances.get(1))).contains("indices of the sparse matrix");
    for (Instance instance : instances.subList(2, 4)) {
      assertThat(outcome(instance)).endsWith("[1.0, 0.5, 0.5, 1.0]");
      assertThat(((Instance.Loaded) instance).warnings())
          .singleElement()
          .asString()
          .contains("--triangle upper");
    }
  }

  @Test
  void partitionsGiveTheIdAndTags() throws IOException {
    Path table = folder.resolve("by desk");
    DuckDb.run(
        "COPY (SELECT 'a/b' AS desk, 'x' AS instance_id, [1] AS matrix) TO "
            + DuckDb.quote(table)
            + " (FORMAT parquet, PARTITION_BY (desk, instance_id))");
    Identity identity = load(table, Admission.ANY).get(0).identity();
    assertThat(identity.id()).isEqualTo("x");
    assertThat(identity.tags()).isEqualTo(Map.of("desk", "a/b"));
  }

  @ParameterizedTest
  @CsvSource({"long.csv, csv", "long.parquet, parquet", "parts, 'parquet, PARTITION_BY (desk)'"})
  void aLongTableIsCutIntoSlicesThatReadInAnyOrder(String name, String format) throws IOException {
    Path file = folder.resolve(name);
    DuckDb.run(
        "COPY (SELECT 'desk' || k // 4000 AS desk, k AS id, 'asset' || i AS a, 'asset' || j AS b, k"
            + " / 16384 AS corr FROM range(12000) s(k), range(3) t(i), range(3) u(j) WHERE i < j"
            + " ORDER BY k, i, j) TO "
            + DuckDb.quote(file)
            + " (FORMAT "
            + format
            + ")");
    Workload workload = plan(file);
    List<Integer> units = new ArrayList<>(IntStream.range(0, workload.size()).boxed().toList());
    Collections.shuffle(units, new Random(2));

    List<Instance> instances = load(workload, units, Admission.ANY);

    assertThat(units).hasSizeGreaterThan(1);
    assertThat(instances.stream().map(instance -> instance.identity().id()))
        .doesNotHaveDuplicates()
        .hasSize(12000);
    for (Instance instance : instances) {
      int k = Integer.parseInt(instance.identity().tags().get("id"));
      assertThat(instance.identity().id())
          .isEqualTo(name.split("\\.", 2)[0] + "#desk" + k / 4000 + "#" + k);
      assertThat(((NcmProblem) ((Instance.Loaded) instance).problem()).matrix().get(2, 1))
          .isEqualTo(k / 16384.0);
    }
  }

  @Test
  void aDamagedFileOfAnyShapeGivesProblemsOrRefusals() throws IOException {
    Random random = new Random(1);
    for (byte[] seed : ParquetShapesFuzzer.seeds(folder)) {
      assertThat(ParquetShapesFuzzer.problemsIn(seed)).isPositive();
      for (int tries = 0; tries < Integer.getInteger("fuzz.tries", 200); tries++) {
        byte[] damaged = seed.clone();
        damaged[random.nextInt(seed.length)] += (byte) (1 << random.nextInt(8));
        ParquetShapesFuzzer.problemsIn(damaged);
      }
    }
  }

  @Test
  void aFlatTableOfMillionsOfEqualRowsIsTooLarge() throws IOException {
    Path file = duckDb("SELECT 'A' AS a, 'B' AS b, 0.5::DOUBLE AS r FROM range(2100000)");
    assertThat(outcome(load(file, Admission.ANY).get(0))).contains("too_large", "would unpack");
  }

  @Test
  void aTableIsSolvedOnSpark() {
    Path file =
        duckDb(
            "SELECT 'm' || i AS instance_id, [1, 1, 0, 1, 1, 1, 0, 1, 1]::DOUBLE[] AS matrix FROM"
                + " range(50) t(i)");

    Cli.run("solve", file, "--output", folder.resolve("out"));

    String sql = "SELECT count(DISTINCT instance_id) FROM results WHERE abs(distance - %s) < 1e-6";
    assertThat(DuckDb.column(folder.resolve("out"), sql.replace("%s", "" + Inputs.HIGHAM_DISTANCE)))
        .containsExactly(50L);
  }

  private static String outcome(Instance instance) {
    if (instance instanceof Instance.Refused refused) {
      return refused.status().label() + " " + refused.message();
    }
    NcmProblem problem = (NcmProblem) ((Instance.Loaded) instance).problem();
    return instance.identity().id()
        + " "
        + problem.labels()
        + " "
        + Arrays.toString(problem.matrix().toFlatArray());
  }

  private Workload plan(Path file) throws IOException {
    Storage storage = Storage.fromSystem();
    return InputPlanner.plan(
            storage, List.of(file.toString()), storage.at(folder + "/out"), OPTIONS)
        .workload();
  }

  private List<Instance> load(Path file, Admission admission) throws IOException {
    Workload workload = plan(file);
    return load(workload, IntStream.range(0, workload.size()).boxed().toList(), admission);
  }

  private static List<Instance> load(Workload workload, List<Integer> units, Admission admission)
      throws IOException {
    Loading loading = new Loading(Storage.fromSystem()::at, OptionValues.NONE, admission);
    List<Instance> instances = new ArrayList<>();
    for (int unit : units) {
      try (InstanceReader slice = workload.open(unit, loading)) {
        for (Optional<Instance> next = slice.next(); next.isPresent(); next = slice.next()) {
          instances.add(next.get());
        }
      }
    }
    return instances;
  }

  private Path duckDb(String query) {
    Path file = folder.resolve("table.parquet");
    DuckDb.run("COPY (" + query + ") TO " + DuckDb.quote(file));
    return file;
  }

  /** One row group of small pages, with the list in its older, bare form. */
  private Path write(WriterVersion version, CompressionCodecName codec, boolean dictionary)
      throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message t { required binary instance_id (STRING); repeated double matrix; }");
    Path file = folder.resolve("table.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(file.toString()))
            .withType(schema)
            .withWriterVersion(version)
            .withCompressionCodec(codec)
            .withDictionaryEncoding(dictionary)
            .withPageSize(1 << 12)
            .build()) {
      for (int row = 0; row < ROWS; row++) {
        Group group = new SimpleGroup(schema).append("instance_id", "" + row);
        for (int k = 0; k < order(row) * order(row); k++) {
          group.append("matrix", entry(row, k / order(row), k % order(row)));
        }
        writer.write(group);
      }
    }
    return file;
  }

  private static int order(int row) {
    return 2 + row % 23;
  }

  private static double entry(int row, int i, int j) {
    return i == j ? 1 : (row + i + j) % 1000 / 1e3;
  }
}
