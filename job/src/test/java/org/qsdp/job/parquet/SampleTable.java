package org.qsdp.job.parquet;

import static org.qsdp.job.testing.DuckDb.quote;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.hadoop.ParquetReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.example.GroupReadSupport;
import org.apache.parquet.schema.MessageType;
import org.qsdp.job.testing.DuckDb;

/** A table with every physical type, and with nulls, empty lists and integers that wrap around. */
final class SampleTable {
  private SampleTable() {}

  static String query(int rows) {
    return """
    SELECT
      if(i % 7 = 3, NULL, i % 3 = 0 OR i > 500) AS flag,
      if(i % 11 = 5, NULL, if(i % 200 = 9, -2147483648, if(i % 200 = 10, 2147483647, i * i - 70)))::INT AS small,
      (hash(i)::HUGEINT - 9223372036854775808)::BIGINT AS large,
      hash(i + 1) AS unsigned,
      7 AS constant,
      NULL::INT AS nothing,
      (i % 300 / 8 - 20)::FLOAT AS single,
      if(i % 13 = 0, NULL, sin(i)) AS real,
      (i * 1.25 - 100)::DECIMAL(9, 2) AS money,
      (i * -12345678901234567890.5)::DECIMAL(38, 5) AS fortune,
      if(i % 17 = 0, NULL, if(i % 17 = 1, '', 'Zürich/€/' || i * 37)) AS text,
      'w' || i % 5 AS word,
      if(i % 5 = 0, NULL, [if(j = 2, NULL, cos(i + j)) FOR j IN range(if(i = 701, 900, i % 4 * 3))]) AS reals,
      [[(i + j * k)::DOUBLE FOR k IN range(2)] FOR j IN range(i % 3)] AS rows,
      ['label ' || j FOR j IN range(i % 6)] AS words
    FROM range($rows) AS counter(i)
    """
        .replace("$rows", Integer.toString(rows));
  }

  static Path writeWithDuckDb(String query, Path file, String options) {
    DuckDb.run("COPY (" + query + ") TO " + quote(file) + " (FORMAT parquet, " + options + ")");
    return file;
  }

  /** Copies a file with the library that Spark writes with, in small pages. */
  static Path writeWithSparksLibrary(
      Path source, Path file, UnaryOperator<ExampleParquetWriter.Builder> options)
      throws IOException {
    Configuration configuration = new Configuration();
    try (ParquetReader<Group> reader =
        ParquetReader.builder(new GroupReadSupport(), hadoop(source))
            .withConf(configuration)
            .build()) {
      Group row = reader.read();
      ExampleParquetWriter.Builder builder =
          ExampleParquetWriter.builder(hadoop(file))
              .withConf(configuration)
              .withType((MessageType) row.getType())
              .withPageRowCountLimit(300);
      try (ParquetWriter<Group> writer = options.apply(builder).build()) {
        for (; row != null; row = reader.read()) {
          writer.write(row);
        }
      }
    }
    return file;
  }

  private static org.apache.hadoop.fs.Path hadoop(Path file) {
    return new org.apache.hadoop.fs.Path(file.toUri());
  }
}
