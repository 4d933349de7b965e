package org.qsdp.job.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qsdp.io.Admission;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.io.format.Formats;
import org.qsdp.job.plan.Loading;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.plan.Workload;
import org.qsdp.job.testing.CountingSource;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.option.OptionValues;

/** The fuzzer's way from a Parquet file's bytes to its problems. Any file must give instances. */
public final class ParquetShapesFuzzer {
  /** A few bytes may stand for billions of rows, also in a sound file. */
  private static final int MOST_INSTANCES = 50;

  private ParquetShapesFuzzer() {}

  /** A small file of each shape. */
  public static List<byte[]> seeds(Path folder) throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String columns :
        List.of(
            "DATE '2025-06-30' + i::INT AS instance_id, [[1, 0.5], [0.5, 1]] AS matrix, [TIMESTAMP"
                + " '2026-01-01', TIMESTAMP '2026-02-01'] AS labels",
            "{type: 0::TINYINT, numRows: 2, numCols: 2, colPtrs: [0, 1, 2], rowIndices: [0, 1],"
                + " \"values\": [1, 1]::DOUBLE[], isTransposed: false} AS matrix",
            "i // 2 AS id, 'A' AS a, 'B' || i AS b, i / 4 AS corr")) {
      Path file = folder.resolve("shape-" + seeds.size());
      DuckDb.run(
          "COPY (SELECT "
              + columns
              + " FROM range(3) t(i)) TO "
              + DuckDb.quote(file)
              + " (FORMAT parquet, COMPRESSION uncompressed)");
      seeds.add(Files.readAllBytes(file));
    }
    return seeds;
  }

  /** Returns the number of problems that were read. A refusal must name the file. */
  public static int problemsIn(byte[] bytes) throws IOException {
    String name = "f.parquet";
    Admission small = shape -> shape.order() > 100 ? Optional.of("No room.") : Optional.empty();
    Loading loading = new Loading(uri -> new CountingSource(name, bytes), OptionValues.NONE, small);
    InputFile file =
        new InputFile(name, name, "f", bytes.length, Formats.PARQUET, Map.of(name, name));
    Workload workload =
        new FileWorkload(
            new CostSurvey(file, loading.files(), new SolveOptions(OptionValues.NONE)).slices());
    List<Instance> instances = new ArrayList<>();
    for (int unit = 0; unit < workload.size() && instances.size() < MOST_INSTANCES; unit++) {
      try (InstanceReader slice = workload.open(unit, loading)) {
        for (Optional<Instance> next = slice.next();
            next.isPresent() && instances.size() < MOST_INSTANCES;
            next = slice.next()) {
          instances.add(next.get());
        }
      }
    }
    for (Instance instance : instances) {
      if (instance instanceof Instance.Refused refused) {
        assertThat(refused.message())
            .startsWith(name)
            .doesNotContainPattern("\\p{Cntrl}|Exception| cannot be read: ");
      }
    }
    return (int) instances.stream().filter(Instance.Loaded.class::isInstance).count();
  }
}
