package org.qsdp.job.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qsdp.job.UsageException;
import org.qsdp.job.testing.Inputs;

class ManagedTablesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "delta, _delta_log/00000000000000000000.json",
    "iceberg, metadata/v2.metadata.json",
    "iceberg, metadata/00001-6f0e1d5c-7a55-4c5e-9d6b-0123456789ab.gz.metadata.json",
    "hudi, .hoodie/hoodie.properties"
  })
  void aTableIsRefusedByEveryWayIntoIt(String format, String log) throws IOException {
    Path table = folder.toRealPath().resolve("table");
    Inputs.write(table.resolve(log), "");
    Path file = Inputs.write(table.resolve("data/day=1/part.parquet"), "");
    Path links = Files.createDirectory(folder.resolve("links"));
    Path link = Files.createSymbolicLink(links.resolve("day"), file.getParent());
    String wayOut = "spark.read.format(\"" + format + "\").load(\"" + table + "\")";

    for (Path named : List.of(table, file.getParent(), file, link)) {
      assertThatThrownBy(() -> new ManagedTables().requireOutside(entry(named)))
          .isInstanceOf(UsageException.class)
          .hasMessageContainingAll(named.toString(), wayOut);
    }
    for (Path searched : List.of(table, links)) {
      assertThatThrownBy(() -> new ManagedTables().list(entry(searched)))
          .hasMessageContaining(wayOut);
    }
  }

  @Test
  void aFolderThatIsOnlyCalledMetadataMakesNoTable() throws IOException {
    Inputs.write(folder.resolve("metadata/prices.metadata.json"), "");
    Path file = Inputs.write(folder.resolve("part.parquet"), "");

    new ManagedTables().requireOutside(entry(file));

    assertThat(new ManagedTables().list(entry(folder))).hasSize(2);
  }

  private static Entry entry(Path path) throws IOException {
    return Storage.of(Map.of()).at(path.toString()).entry().orElseThrow();
  }
}
