package org.qsdp.job.run;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.job.plan.Batch;
import org.qsdp.job.plan.BatchSchedule;
import org.qsdp.job.retry.RetrySurvey;
import org.qsdp.job.worker.BatchTask;

/** What is left of a run: the batches that have no file, and the files with rows to retry. */
final class Backlog {
  private final List<BatchTask> tasks = new ArrayList<>();
  private final Map<Integer, Double> costs = new HashMap<>();
  private final long expectedRows;
  private final long retriedRows;

  /**
   * Lists the tasks.
   *
   * @param suspects how many of the missing batches may have been under way when an instance ended
   *     the driver's JVM. They are the first, since batches are started in order.
   */
  Backlog(BatchSchedule schedule, List<Batch> missing, RetrySurvey retries, int suspects) {
    expectedRows = schedule.expectedInstances();
    retriedRows = retries.rows();
    for (Batch batch : missing) {
      add(BatchTask.solving(batch), tasks.size() < suspects, schedule.cost(batch));
    }
    double rowCost =
        schedule.batches().stream().mapToDouble(schedule::cost).sum() / (double) expectedRows;
    for (RetrySurvey.Part part : retries.parts()) {
      // A file does not show that its retry is over, so any of them may have been under way.
      add(BatchTask.retrying(part.batch()), part.crashed() || suspects > 0, part.rows() * rowCost);
    }
  }

  List<BatchTask> tasks() {
    return tasks;
  }

  /** The rows that the finished table is expected to have. */
  long expectedRows() {
    return expectedRows;
  }

  /** The rows of the table that will be replaced. */
  long retriedRows() {
    return retriedRows;
  }

  /** The estimated seconds of all the tasks. */
  double cost() {
    return tasks.stream().mapToDouble(this::cost).sum();
  }

  /** The estimated seconds of one of them. */
  double cost(BatchTask task) {
    return costs.getOrDefault(task.batch().number(), 0.0);
  }

  private void add(BatchTask task, boolean suspect, double cost) {
    tasks.add(suspect ? task.suspected() : task);
    costs.put(task.batch().number(), cost);
  }
}
