package org.qsdp.job.run;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.output.Summary;
import org.qsdp.job.plan.Batch;
import org.qsdp.job.plan.BatchSchedule;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.storage.ReadRetries;
import org.qsdp.job.worker.Journal;
import org.qsdp.job.worker.Outcome;
import org.qsdp.job.worker.Renaming;

/** Submits what is missing from the results, again and again, until nothing is or hope runs out. */
final class RetryLoop {
  /** The rounds in a row that may bring no progress. */
  private static final int PATIENCE = 3;

  /** So many batches that fail to be written end a round: the rest would be solved in vain. */
  private static final int MOST_WRITE_ERRORS = 4;

  private final Cluster cluster;
  private final OutputFolder folder;
  private final BatchSchedule schedule;
  private final Progress progress;
  private String error = "The tasks wrote nothing.";
  private int writeErrors;
  private double taskSeconds;

  RetryLoop(Cluster cluster, OutputFolder folder, BatchSchedule schedule, Progress progress) {
    this.cluster = cluster;
    this.folder = folder;
    this.schedule = schedule;
    this.progress = progress;
  }

  /** Completes the table, with every id unique, and summarises it. */
  Summary complete() throws IOException {
    double cost = missing().stream().mapToDouble(schedule::cost).sum();
    progress.begin(schedule.expectedInstances(), Summary.of(folder), cost);
    for (int round = 0; round <= PATIENCE; round++) {
      solveMissing();
      Summary summary = new Summary();
      IdClashes ids = new IdClashes();
      folder.forEachRow(
          Summary.COLUMNS,
          row -> {
            summary.add(row);
            ids.add(row);
          });
      List<Renaming> renamings = ids.renamings(folder);
      if (renamings.isEmpty()) {
        return summary;
      }
      cluster.rename(renamings, outcomes -> hear(outcomes, outcome -> {}));
    }
    throw new IOException(error);
  }

  /** The time that the tasks took, summed. */
  double taskSeconds() {
    return taskSeconds;
  }

  private void solveMissing() throws IOException {
    int fruitless = 0;
    List<Batch> missing = missing();
    while (!missing.isEmpty()) {
      long deaths = deaths(missing);
      writeErrors = 0;
      try {
        cluster.solve(missing, outcomes -> hear(outcomes, this::count));
      } catch (IOException gaveUp) {
        error = Failures.describe(gaveUp);
      }
      List<Batch> left = missing();
      boolean advanced = left.size() < missing.size() || deaths(left) > deaths;
      fruitless = advanced ? 0 : fruitless + 1;
      if (fruitless == PATIENCE) {
        throw new IOException(error);
      }
      missing = left;
    }
  }

  private boolean hear(List<Outcome> outcomes, Consumer<Outcome> success) {
    for (Outcome outcome : outcomes) {
      taskSeconds += outcome.seconds();
      if (outcome.error() == null) {
        success.accept(outcome);
      } else {
        error = outcome.error();
        writeErrors += outcome.inputError() ? 0 : 1;
      }
    }
    progress.show();
    return writeErrors < MOST_WRITE_ERRORS;
  }

  private void count(Outcome outcome) {
    progress.add(outcome, schedule.cost(schedule.batches().get(outcome.batch())));
  }

  private List<Batch> missing() throws IOException {
    Set<Integer> finished = ReadRetries.run(folder::finishedBatches);
    return schedule.batches().stream().filter(batch -> !finished.contains(batch.number())).toList();
  }

  /** Each death at a known instance brings its batch nearer to an end. */
  private long deaths(List<Batch> batches) throws IOException {
    return Journal.deaths(folder, batches.stream().map(Batch::number).collect(Collectors.toSet()));
  }
}
