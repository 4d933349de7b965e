package org.qsdp.job.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.io.Instance;
import org.qsdp.job.testing.Python;
import org.qsdp.option.OptionValues;
import org.qsdp.problem.NcmProblem;

/** Files from pandas, NumPy, SciPy, pyarrow, Polars, openpyxl and XlsxWriter, bit for bit. */
class SavedByPythonTest {
  @TempDir Path folder;

  @TestFactory
  List<DynamicTest> everyFileGivesTheMatricesThatWereSaved() throws IOException {
    Path saved = Files.createDirectory(folder.resolve("saved"));
    Python.run(folder, "save_matrices.py", saved);
    JsonNode expected = new ObjectMapper().readTree(saved.resolve("expected.json").toFile());
    try (Stream<Path> listed = Files.list(saved)) {
      List<Path> cases = listed.filter(Files::isDirectory).sorted().toList();
      assertThat(cases).hasSizeGreaterThan(30);
      return cases.stream()
          .map(
              each ->
                  DynamicTest.dynamicTest(
                      each.getFileName().toString(), () -> check(each, expected)))
          .toList();
    }
  }

  private static void check(Path input, JsonNode expected) throws IOException {
    String[] holds = input.getFileName().toString().split(" ", 3);
    ObjectMapper json = new ObjectMapper();
    double[][][] matrices =
        json.convertValue(
            expected.get(holds[1].equals("short") ? "short" : "full"), double[][][].class);
    String[] labels =
        holds[1].equals("bare")
            ? new String[0]
            : json.convertValue(expected.get("labels"), String[].class);
    List<Instance> instances = Planned.instances(input, OptionValues.NONE);
    for (int k = 0; k < instances.size(); k++) {
      NcmProblem problem = Planned.problem(instances.get(k));
      assertThat(problem.matrix().toArray()).isDeepEqualTo(matrices[k]);
      assertThat(problem.labels()).containsExactly(labels);
    }
    assertThat(instances).hasSize(holds[0].equals("one") ? 1 : 3);
    if (instances.size() > 1 && labels.length > 0) {
      assertThat(instances.get(1).identity().id()).endsWith("2024-02-29");
    }
  }
}
