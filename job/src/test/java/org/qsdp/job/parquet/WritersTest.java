package org.qsdp.job.parquet;

import static org.apache.parquet.column.ParquetProperties.WriterVersion.PARQUET_1_0;
import static org.apache.parquet.column.ParquetProperties.WriterVersion.PARQUET_2_0;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.io.Source;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.job.testing.Python;

/** One table, in each codec and encoding of four writers, reads as the query that made it. */
class WritersTest {
  private static final String QUERY = SampleTable.query(1000);

  @TempDir static Path shared;
  private static Path source;
  private static List<Map<String, Object>> expected;

  @TempDir Path folder;

  @BeforeAll
  static void makeTable() {
    source = SampleTable.writeWithDuckDb(QUERY, shared.resolve("source"), "COMPRESSION snappy");
    expected =
        DuckDb.run(
            "SELECT * REPLACE (flag::INT::VARCHAR AS flag, small::VARCHAR AS small, large::VARCHAR"
                + " AS large, unsigned::VARCHAR AS unsigned, constant::VARCHAR AS constant,"
                + " single::DOUBLE AS single, money::VARCHAR::DOUBLE AS money,"
                + " fortune::VARCHAR::DOUBLE AS fortune, flatten(rows) AS rows) FROM ("
                + QUERY
                + ")");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "COMPRESSION uncompressed",
        "COMPRESSION gzip",
        "COMPRESSION brotli",
        "COMPRESSION lz4",
        "COMPRESSION zstd, COMPRESSION_LEVEL 19",
        "PARQUET_VERSION v2",
        "PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0"
      })
  void duckDb(String options) throws IOException {
    requireTheTable(SampleTable.writeWithDuckDb(QUERY, folder.resolve("f"), options));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'a': 1}::VARIANT",
        "'POINT (1 2)'::GEOMETRY",
        "INTERVAL 1 DAY",
        "uuid()",
        "'{}'::JSON",
        "'01:02:03+04'::TIMETZ",
        "union_value(a := 1)"
      })
  void duckDbWithAColumnOfAnotherType(String value) throws IOException {
    String query =
        "SELECT " + value + " AS other, * FROM " + "read_parquet(" + DuckDb.quote(source) + ")";
    requireTheTable(SampleTable.writeWithDuckDb(query, folder.resolve("f"), "COMPRESSION snappy"));
  }

  @ParameterizedTest
  @CsvSource({
    "SNAPPY, 1, true",
    "GZIP, 1, false",
    "LZ4, 1, true",
    "LZ4_RAW, 1, true",
    "ZSTD, 2, true",
    "LZ4, 2, false",
    "UNCOMPRESSED, 2, false"
  })
  void spark(CompressionCodecName codec, int version, boolean dictionary) throws IOException {
    requireTheTable(
        SampleTable.writeWithSparksLibrary(
            source,
            folder.resolve("f"),
            writer ->
                writer
                    .withCompressionCodec(codec)
                    .withWriterVersion(version == 1 ? PARQUET_1_0 : PARQUET_2_0)
                    .withDictionaryEncoding(dictionary)
                    .withByteStreamSplitEncoding(version == 2)));
  }

  @TestFactory
  Stream<DynamicTest> pyarrowAndPolars() throws IOException {
    Python.run(shared, "rewrite_parquet.py", source, folder);
    try (Stream<Path> listing = Files.list(folder)) {
      List<Path> files = listing.sorted().toList();
      assertThat(files).hasSizeGreaterThan(30);
      return files.stream()
          .map(file -> dynamicTest(file.getFileName().toString(), () -> requireTheTable(file)));
    }
  }

  /** A column that the query lacks is walked, and its values are not looked at. */
  private static void requireTheTable(Path path) throws IOException {
    ParquetFile file = ParquetFile.open(Source.of(path));
    assertThat(expected.get(0).keySet()).allMatch(name -> file.leaves(name).size() == 1);
    for (ColumnDescriptor column : file.schema().getColumns()) {
      String name = column.getPath()[0];
      List<Object> values = new ArrayList<>();
      for (int group = 0; group < file.rowGroups(); group++) {
        try (ColumnCursor cursor = file.cursor(group, column, 0)) {
          for (long row = 0; row < file.rows(group); row++) {
            values.add(expected.get(0).containsKey(name) ? read(name, cursor) : cursor.skipRow());
          }
          assertThat(cursor.valuesLeft()).isZero();
        }
      }
      if (expected.get(0).containsKey(name)) {
        assertThat(values).as(name).isEqualTo(expected.stream().map(row -> row.get(name)).toList());
      }
    }
  }

  private static Object read(String name, ColumnCursor cursor) {
    if (cursor.isNullField()) {
      cursor.advance();
      return null;
    }
    if (name.equals("words")) {
      return cursor.list(ColumnCursor::text);
    }
    if (name.equals("reals") || name.equals("rows")) {
      return Arrays.stream(cursor.numbers(count -> {}))
          .mapToObj(number -> Double.isNaN(number) ? null : number)
          .toList();
    }
    Object value =
        List.of("single", "real", "money", "fortune").contains(name)
            ? (Object) cursor.number()
            : cursor.text();
    cursor.advance();
    return value;
  }
}
