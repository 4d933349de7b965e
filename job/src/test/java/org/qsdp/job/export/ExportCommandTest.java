package org.qsdp.job.export;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.io.Instance;
import org.qsdp.io.format.Formats;
import org.qsdp.job.testing.Cli;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.problem.NcmProblem;

class ExportCommandTest {
  private static final List<String> LABELS = List.of("=1+1", "007", "a,\"b\"");

  @TempDir static Path shared;
  @TempDir Path folder;
  private static Path inputs;
  private static Path run;

  @BeforeAll
  static void solve() throws IOException {
    inputs = Files.createDirectory(shared.resolve("in"));
    String problem =
        """
        {"kind": "ncm", "id": "%s", "labels": ["=1+1", "007", "a,\\"b\\""], \
        "matrix": [[1, 0.9, 0.7], [0.9, 1, -0.3], [0.7, -0.3, 1]]}\
        """;
    Files.write(
        inputs.resolve("ncm.jsonl"),
        Stream.of("risk", "../../escape", "twin", "TWIN")
            .map(id -> problem.replace("%s", id))
            .toList());
    Files.writeString(inputs.resolve("broken.csv"), "1,x\n0,1\n");
    // X = (1) ⊕ Diag(2, 3), fixed by three constraints.
    Files.writeString(
        inputs.resolve("blocks.dat-s"), "3\n2\n1 -2\n1 2 3\n1 1 1 1 1\n2 2 1 1 1\n3 2 2 2 1\n");
    run = shared.resolve("run");
    assertThat(Cli.run("solve", inputs, "--output", run).exitCode()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "xlsx", "pairs", "npy"})
  void writesEachOptimalMatrixBitForBitInsideTheFolder(String format) throws IOException {
    String extension = format.equals("pairs") ? ".csv" : "." + format;
    Cli export = export("--format", format);
    assertThat(export.exitCode()).isZero();
    assertThat(export.out()).contains("5 files", "broken: invalid_input");
    assertThat(names(folder)).containsExactly("deep");
    assertThat(names(target())).hasSize(6).contains("_export.json", "escape" + extension);

    NcmProblem back = read("risk" + extension);
    assertThat(back.labels()).isEqualTo(format.equals("npy") ? List.of() : LABELS);
    assertThat(back.matrix().toFlatArray())
        .containsExactly(
            DuckDb.doubles(
                DuckDb.column(run, "SELECT x FROM results WHERE instance_id = 'risk'").get(0)));
    assertThat(read("blocks" + extension).matrix().toFlatArray())
        .containsExactly(new double[] {1, 0, 0, 0, 2, 0, 0, 0, 3}, within(1e-6));
  }

  @Test
  void anotherCsvReaderFindsTheSameNumbersAndNoFormula() {
    export("--id", "risk");
    var rows =
        DuckDb.run(
            "FROM read_csv(" + DuckDb.quote(target().resolve("risk.csv")) + ", header = true)");
    List<Object> cells = rows.stream().flatMap(row -> row.values().stream()).toList();
    assertThat(cells)
        .filteredOn(String.class::isInstance)
        .hasSize(3)
        .noneMatch(label -> label.toString().startsWith("="));
    assertThat(cells.stream().filter(Double.class::isInstance).toList())
        .isEqualTo(DuckDb.column(run, "SELECT x FROM results WHERE instance_id = 'risk'").get(0));
  }

  @Test
  void picksIdsAndPatterns() throws IOException {
    assertThat(export("--id", "risk", "--id", "*esc*").exitCode()).isZero();
    assertThat(names(target())).containsExactlyInAnyOrder("_export.json", "risk.csv", "escape.csv");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nobody", "broken"})
  void refusesAnIdWithoutASolution(String id) {
    Cli export = export("--id", "risk", "--id", id);
    assertThat(export.exitCode()).isEqualTo(2);
    assertThat(export.err()).contains(id);
    assertThat(target()).doesNotExist();
  }

  @Test
  void overwritesOnlyOnRequestAndOnlyItsOwnFiles() throws IOException {
    export("--id", "risk");
    assertThat(export("--id", "risk").exitCode()).isEqualTo(2);

    Path mine = Files.writeString(target().resolve("Blocks.csv"), "mine");
    Cli clash = export("--overwrite");
    assertThat(clash.exitCode()).isEqualTo(2);
    assertThat(clash.err()).contains("Blocks.csv");
    assertThat(target().resolve("risk.csv")).exists();

    assertThat(export("--overwrite", "--id", "../../escape").exitCode()).isZero();
    assertThat(names(target()))
        .containsExactlyInAnyOrder("_export.json", "escape.csv", "Blocks.csv");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void writesAnUnfinishedIterateOnlyByItsId() throws IOException {
    Path limited = folder.resolve("limited");
    Cli.run(
        "solve",
        inputs.resolve("ncm.jsonl"),
        "--no-fast-paths",
        "--max-iterations",
        1,
        "--output",
        limited);
    assertThat(Cli.run("export", limited, "--output", target()).err())
        .contains("no optimal solution");
    assertThat(Cli.run("export", limited, "--output", target(), "--id", "risk").out())
        .contains("risk: iteration_limit");
    assertThat(names(target())).contains("risk.csv");
  }

  @Test
  void writesLabelledLoadingsAndRoundedEntriesAsTheyAre() throws IOException {
    Path problems =
        Files.writeString(
            folder.resolve("structured.jsonl"),
            """
            {"id": "f", "factors": 2, "labels": ["a", "b", "c"], "matrix": [[1, 0.9, 0.7], [0.9, 1, -0.3], [0.7, -0.3, 1]]}
            {"id": "f.loadings", "decimals": 5, "matrix": [[1, 0.000123456], [0.000123456, 1]]}
            """);
    Path structured = folder.resolve("structured");
    assertThat(Cli.run("solve", problems, "--output", structured).exitCode()).isZero();
    assertThat(Cli.run("export", structured, "--output", target()).out()).contains("3 files");

    double[] f =
        DuckDb.doubles(
            DuckDb.column(structured, "SELECT loadings FROM results WHERE instance_id = 'f'")
                .get(0));
    var rows =
        DuckDb.run(
            "FROM read_csv("
                + DuckDb.quote(target().resolve("f.loadings_.csv"))
                + ", header = true)");
    assertThat(rows).hasSize(3);
    assertThat(rows.get(2))
        .containsValue("c")
        .containsEntry("factor_1", f[4])
        .containsEntry("factor_2", f[5]);
    assertThat(target().resolve("f.loadings.csv")).hasContent("1.0,0.00012\n0.00012,1.0\n");
  }

  @Test
  void saysWhenARunKeptNoSolutions() {
    Path bare = folder.resolve("bare");
    Cli.run("solve", inputs.resolve("ncm.jsonl"), "--solutions", "none", "--output", bare);
    Cli export = Cli.run("export", bare, "--output", target());
    assertThat(export.exitCode()).isEqualTo(2);
    assertThat(export.err()).contains("--solutions primal");
  }

  private Path target() {
    return folder.resolve("deep/er/export");
  }

  private Cli export(String... options) {
    List<Object> arguments = new ArrayList<>(List.of("export", run, "--output", target()));
    arguments.addAll(List.of(options));
    return Cli.run(arguments.toArray());
  }

  private NcmProblem read(String name) throws IOException {
    return (NcmProblem) ((Instance.Loaded) Formats.first(target().resolve(name))).problem();
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    }
  }
}
