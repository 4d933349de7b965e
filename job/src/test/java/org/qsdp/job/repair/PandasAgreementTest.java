package org.qsdp.job.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.testing.Python;

/** Each estimator, frequency and calendar beside pandas and SciPy, with gaps and ties. */
class PandasAgreementTest {
  @Test
  void everyEstimateAgrees(@TempDir Path folder) throws IOException {
    Python.run(folder, "estimates.py", folder);
    List<String> cases = Files.readAllLines(folder.resolve("expected.tsv"));
    assertThat(cases).hasSizeGreaterThan(80);
    for (String line : cases) {
      String[] cells = line.split("\t", -1);
      List<Object> arguments = new ArrayList<>(List.of(cells[1].split(" ", -1)));
      arguments.addAll(List.of("--" + cells[0], folder.resolve(cells[0] + ".csv")));
      arguments.addAll(List.of("--portfolios", folder.resolve("portfolios.csv")));
      double[] actual = Planned.of(arguments.toArray()).problem().matrix().toFlatArray();
      double[] expected =
          Stream.of(cells[2].split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
      assertThat(actual).as(cells[1]).hasSameSizeAs(expected);
      for (int k = 0; k < expected.length; k++) {
        // The first entry is 1, or a variance.
        assertThat(actual[k])
            .as(cells[0] + " " + cells[1])
            .isCloseTo(expected[k], within(1e-12 * expected[0]));
      }
    }
  }
}
