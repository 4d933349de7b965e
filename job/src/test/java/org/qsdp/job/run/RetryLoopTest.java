package org.qsdp.job.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.input.InputPlanner;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.plan.Workload;
import org.qsdp.job.storage.Location;
import org.qsdp.job.storage.Storage;
import org.qsdp.job.testing.DuckDb;
import org.qsdp.job.testing.Inputs;
import org.qsdp.job.testing.Outputs;
import org.qsdp.job.worker.Assignment;
import org.qsdp.job.worker.BatchTask;
import org.qsdp.job.worker.MemoryBudget;
import org.qsdp.job.worker.MemoryGate;
import org.qsdp.job.worker.Outcome;
import org.qsdp.job.worker.Outcome.End;
import org.qsdp.job.worker.Renaming;
import org.qsdp.job.worker.Worker;
import org.qsdp.option.OptionValues;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Shape;

/** Runs on a cluster without Spark, whose executors are lost as a test dictates. */
class RetryLoopTest {
  private static final SolveOptions OPTIONS = new SolveOptions(OptionValues.NONE);

  @TempDir Path folder;
  private final List<BatchTask> submitted = new ArrayList<>();

  @Test
  void afterOneMemoryKillTheBatchIsSolvedAlone() throws IOException {
    run(task -> task.memoryKills() == 0 ? Optional.of(End.MEMORY_KILL) : Optional.empty());

    assertThat(Outputs.statuses(out())).containsExactly("large optimal", "small optimal");
    assertThat(submitted).hasSize(2);
  }

  @Test
  void memoryKillsThatGoOnCostOnlyTheInstanceThatAsksForMost() throws IOException {
    run(task -> task.memoryKills() < 2 ? Optional.of(End.MEMORY_KILL) : Optional.empty());

    assertThat(Outputs.statuses(out())).containsExactly("large too_large", "small optimal");
    assertThat(DuckDb.column(out(), "SELECT max(message) FROM results").get(0).toString())
        .contains("killed for passing their memory limit", "spark.executor.memoryOverhead");
  }

  @Test
  void executorsThatKeepDyingEndTheRunAndCostNoRow() {
    assertThatIOException()
        .isThrownBy(() -> run(task -> Optional.of(End.JVM_DIED)))
        .withMessageContainingAll("--resume", "Executor lost");

    assertThat(submitted)
        .extracting(BatchTask::inChildJvm)
        .containsExactly(false, true, true, true);
    assertThat(out().resolve("results")).isEmptyDirectory();
  }

  private Path out() {
    return folder.resolve("out");
  }

  private void run(Function<BatchTask, Optional<End>> fate) throws IOException {
    Inputs.write(folder.resolve("in/small.csv"), Inputs.HIGHAM);
    Inputs.write(folder.resolve("in/large.csv"), Inputs.csv(60, 1));
    Storage storage = Storage.of(Map.of());
    Location output = storage.at(out().toString());
    PrintWriter text = new PrintWriter(new StringWriter());
    RunRequest request = new RunRequest("solve", List.of(), OPTIONS, false, false, false, false);
    new Run(
            request,
            storage,
            new OutputFolder(output),
            new Lossy(fate),
            new Progress(text, false, Instant::now))
        .finish(
            files ->
                InputPlanner.plan(files, List.of(folder.resolve("in").toString()), output, OPTIONS),
            text);
  }

  /** Its budget is half as much again as the large instance needs. */
  private final class Lossy implements Cluster.Launcher, Cluster {
    private final Function<BatchTask, Optional<End>> fate;
    private Worker worker;

    Lossy(Function<BatchTask, Optional<End>> fate) {
      this.fate = fate;
    }

    @Override
    public Cluster start(
        String session, Location output, Storage storage, Workload workload, SolveOptions options) {
      MemoryNeed need =
          MemoryBudget.need(new Shape.Ncm(60, false), options.settings(), options.solutions());
      MemoryBudget budget = new MemoryBudget(need.heap() * 3 / 2, need.matrices() * 3 / 2, "", "");
      worker =
          new Worker(
              new Assignment(session, output.uri(), Map.of(), workload, options, 1, false),
              MemoryGate.of(budget));
      return this;
    }

    @Override
    public void solve(List<BatchTask> tasks, Watcher watcher) {
      for (BatchTask task : tasks) {
        submitted.add(task);
        Outcome outcome =
            fate.apply(task)
                .map(end -> Outcome.failure(task.batch().number(), end, "Executor lost."))
                .orElseGet(() -> worker.solve(task, () -> false));
        watcher.carryOn(List.of(outcome));
      }
    }

    @Override
    public void rename(List<Renaming> renamings, Watcher watcher) {
      throw new AssertionError("No ids clash.");
    }

    @Override
    public String submission() {
      return "";
    }

    @Override
    public Instant startedAt() {
      return Instant.now();
    }

    @Override
    public Map<String, String> versions() {
      return Map.of();
    }

    @Override
    public int slots() {
      return 1;
    }

    @Override
    public boolean sharesDriver() {
      return false;
    }

    @Override
    public Optional<String> firstUnshared(List<String> uris) {
      return Optional.empty();
    }

    @Override
    public void close() {}
  }
}
