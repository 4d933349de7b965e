package org.qsdp.job.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.storage.Content;
import org.qsdp.job.storage.Storage;
import org.qsdp.job.testing.FaultyFileSystem;

/** Two writers in one folder, and writers that stop halfway. */
class OutputFolderTest {
  @TempDir Path root;
  private OutputFolder folder;

  @BeforeEach
  void begin() throws IOException {
    folder = new OutputFolder(Storage.of(Map.of()).at(FaultyFileSystem.uri(root)));
    folder.begin(SummaryTest.RUN, Map.of(), "first");
  }

  @Test
  void rowsComeInTheOrderOfTheirBatches() throws IOException {
    for (int batch = 19; batch >= 0; batch--) {
      assertThat(folder.writePart(batch, "first", file("row " + batch))).isTrue();
    }
    assertThat(ids()).isEqualTo(IntStream.range(0, 20).mapToObj(i -> "row " + i).toList());
  }

  @Test
  void theFirstTwinToFinishKeepsItsFile() throws IOException {
    Content overtaken =
        out -> {
          folder.writePart(0, "first", file("quick"));
          file("slow").writeTo(out);
        };

    assertThat(folder.writePart(0, "first", overtaken)).isFalse();
    assertThat(ids()).containsExactly("quick");
  }

  @Test
  void aTaskThatOutlivesItsDriverWritesNothing() throws IOException {
    Content late =
        out -> {
          folder.begin(SummaryTest.RUN, Map.of(), "second");
          file("late").writeTo(out);
        };

    assertThatIOException()
        .isThrownBy(() -> folder.writePart(0, "first", late))
        .withMessageContaining("another run has taken the folder");
    assertThat(ids()).isEmpty();
  }

  @Test
  void aFileIsRewrittenFromItsOwnRows() throws IOException {
    folder.writePart(0, "first", file("old"));
    assertThat(ids()).containsExactly("old");

    folder.replacePart(0, "first", out -> file(ids().get(0).replace("old", "new")).writeTo(out));
    folder.forget();

    assertThat(ids()).containsExactly("new");
  }

  @Test
  void aRunIsFoundBetweenTheTwoRenamesThatReplaceItsRecord() throws IOException {
    Files.move(root.resolve("run.json"), root.resolve("_work/run.json"));
    assertThat(folder.findRun()).contains(SummaryTest.RUN);
  }

  private List<String> ids() throws IOException {
    List<String> ids = new ArrayList<>();
    folder.forEachRow(List.of(Column.INSTANCE_ID), row -> ids.add(row.id()));
    return ids;
  }

  private static Content file(String id) {
    return out -> {
      ResultsFile file = new ResultsFile(out);
      file.add(new ResultRow().set(Column.INSTANCE_ID, id));
      file.finish(Map.of());
    };
  }
}
