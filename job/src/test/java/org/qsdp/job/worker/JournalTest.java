package org.qsdp.job.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.storage.Storage;
import org.qsdp.job.worker.Journal.Stage;

/** An attempt that is never closed stands for one whose JVM died. */
class JournalTest {
  @TempDir Path folder;

  @Test
  void eachDeathAtAnInstanceBringsItsNextStage() throws IOException {
    begin("one", false);

    assertThat(stagesUntilAbandoned(false)).containsExactly(Stage.SHARED, Stage.ALONE, Stage.NAME);
    assertThat(begin("one", false).stage(7, 4)).isEqualTo(Stage.SHARED);
    assertThat(begin("one", false).stage(17, 3)).isEqualTo(Stage.SHARED);
  }

  @Test
  void underSpeculationOneTraceProvesNothing() throws IOException {
    begin("one", true);

    assertThat(stagesUntilAbandoned(true))
        .containsExactly(Stage.SHARED, Stage.ALONE, Stage.ALONE, Stage.NAME, Stage.NAME);
  }

  @Test
  void deathsUnderAnEarlierDriverDoNotCount() throws IOException {
    begin("one", false);
    stagesUntilAbandoned(false);

    assertThat(begin("two", false).stage(7, 3)).isEqualTo(Stage.SHARED);
  }

  @Test
  void anAttemptThatEndsLeavesNoTrace() throws IOException {
    begin("one", false);
    try (Journal cancelled = begin("one", false)) {
      cancelled.enter(7, 3, Stage.ALONE);
    }

    assertThat(begin("one", false).stage(7, 3)).isEqualTo(Stage.SHARED);
  }

  private List<Stage> stagesUntilAbandoned(boolean speculative) throws IOException {
    List<Stage> stages = new ArrayList<>();
    Journal journal = begin("one", speculative);
    for (; journal.stage(7, 3) != Stage.ABANDON; journal = begin("one", speculative)) {
      stages.add(journal.stage(7, 3));
      journal.enter(7, 3, journal.stage(7, 3));
    }
    return stages;
  }

  private Journal begin(String session, boolean speculative) throws IOException {
    return Journal.begin(
        new OutputFolder(Storage.fromSystem().at(folder.toString())), 0, session, speculative);
  }
}
