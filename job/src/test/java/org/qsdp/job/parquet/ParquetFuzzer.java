package org.qsdp.job.parquet;

import static org.apache.parquet.column.ParquetProperties.WriterVersion.PARQUET_2_0;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.parquet.schema.PrimitiveType;
import org.qsdp.io.InputException;
import org.qsdp.job.input.ParquetShapesFuzzer;
import org.qsdp.job.testing.CountingSource;

/**
 * The target for Jazzer. Any bytes must read as a table, or be refused in words that name the file.
 */
public final class ParquetFuzzer {
  /** A few bytes may stand for billions of values, also in a sound file. */
  private static final int MOST_VALUES = 2000;

  private ParquetFuzzer() {}

  /** Small files in each encoding and codec. Checksums would hide the decoders from the fuzzer. */
  static List<byte[]> seeds(Path folder) throws IOException {
    String query = SampleTable.query(12);
    Path source =
        SampleTable.writeWithDuckDb(query, folder.resolve("all"), "COMPRESSION uncompressed");
    List<Path> files = new ArrayList<>(List.of(source));
    for (String codec : List.of("snappy", "gzip", "brotli", "lz4", "zstd")) {
      String narrow = "SELECT word, reals FROM (" + query + ")";
      files.add(SampleTable.writeWithDuckDb(narrow, folder.resolve(codec), "COMPRESSION " + codec));
    }
    for (CompressionCodecName codec :
        List.of(CompressionCodecName.UNCOMPRESSED, CompressionCodecName.LZ4)) {
      files.add(
          SampleTable.writeWithSparksLibrary(
              source,
              folder.resolve("v2-" + codec),
              writer ->
                  writer
                      .withCompressionCodec(codec)
                      .withWriterVersion(PARQUET_2_0)
                      .withDictionaryEncoding(false)
                      .withByteStreamSplitEncoding(true)
                      .withPageWriteChecksumEnabled(false)));
    }
    List<byte[]> seeds = new ArrayList<>();
    for (Path file : files) {
      seeds.add(Files.readAllBytes(file));
    }
    seeds.add(withCopyOfColumns());
    return seeds;
  }

  public static void fuzzerInitialize() throws IOException {
    Path corpus = Files.createDirectories(Path.of("corpus"));
    Path folder = Files.createTempDirectory(Path.of("."), "seeds").toAbsolutePath();
    List<byte[]> seeds = seeds(folder);
    seeds.addAll(ParquetShapesFuzzer.seeds(folder));
    for (int k = 0; k < seeds.size(); k++) {
      Files.write(corpus.resolve("seed-" + k), seeds.get(k));
      // Classes are instrumented as they load, which must not count against an input's time.
      fuzzerTestOneInput(seeds.get(k));
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    isRead(input);
    ParquetShapesFuzzer.problemsIn(input);
  }

  /** False if the file is refused. */
  static boolean isRead(byte[] input) throws IOException {
    try {
      ParquetFile bare = ParquetFile.open(new CountingSource("f.parquet", input));
      List<ColumnDescriptor> columns = bare.schema().getColumns();
      ParquetFile file = bare.preloading(columns);
      for (int group = 0; group < file.rowGroups(); group++) {
        long rows = file.rows(group);
        file.cursors(group, columns).forEach((column, cursor) -> walk(column, cursor, rows));
      }
      return true;
    } catch (InputException refusal) {
      assertThat(refusal.getMessage())
          .startsWith("f.parquet")
          .doesNotContainPattern("\\p{Cntrl}|Exception|Error\\b");
      return false;
    }
  }

  private static void walk(ColumnDescriptor column, ColumnCursor cursor, long rows) {
    PrimitiveType type = column.getPrimitiveType();
    boolean numeric =
        type.getPrimitiveTypeName().javaType != Binary.class
            || type.getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation;
    try (cursor) {
      for (long row = 0; row < rows && cursor.valuesLeft() <= MOST_VALUES; row++) {
        if (row % 3 == 2) {
          cursor.skipRow();
        } else if (numeric && row % 3 == 0) {
          cursor.numbers(count -> {});
        } else {
          cursor.list(value -> value.isPresent() ? value.text() : "");
        }
      }
    }
  }

  private static byte[] withCopyOfColumns() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TableWriter table =
        new TableWriter(
            bytes,
            MessageTypeParser.parseMessageType(
                "message m { optional binary a; optional binary b; }"),
            List.of(new TableWriter.Together(Set.of("a"), 1)));
    table.leaves().get(0).addValue().putText("narrow");
    table.leaves().get(1).addValue().putText(" ".repeat(Footer.FIRST_READ * 3 / 4));
    table.endRow();
    table.finish(Map.of());
    return bytes.toByteArray();
  }
}
