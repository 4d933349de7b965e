package org.qsdp.job.worker;

import java.io.Serializable;
import java.util.List;
import org.qsdp.job.plan.Batch;

/**
 * A batch to solve, with the care that the loss of earlier attempts calls for. Those losses are
 * never held against an instance: an executor may have been lost for any reason.
 *
 * @param batch without units if the task is to retry the failed rows of the batch's file
 * @param inChildJvm whether to solve it in a JVM of its own, whose death the executor can watch
 * @param memoryKills how often its executors were killed for their memory. After the first kill it
 *     runs alone, and each further one halves the memory that an instance may ask for.
 */
public record BatchTask(Batch batch, boolean inChildJvm, int memoryKills) implements Serializable {
  /** An instance that needs under an eighth of the budget is not why the budget was passed. */
  private static final int MOST_MEMORY_KILLS = 4;

  /** One lost executor is common, and a child JVM costs seconds. Two make a batch a suspect. */
  private static final int LOSSES_BEFORE_CHILD = 2;

  /** The task that solves the batch and writes its file. */
  public static BatchTask solving(Batch batch) {
    return new BatchTask(batch, false, 0);
  }

  /** The task that solves the retryable rows of the batch's file again, and keeps the others. */
  public static BatchTask retrying(int batch) {
    return solving(new Batch(batch, List.of()));
  }

  /** Whether this is a task made by {@link #retrying}. */
  public boolean isRetry() {
    return batch.units().isEmpty();
  }

  /** This task, in a child JVM. */
  public BatchTask suspected() {
    return new BatchTask(batch, true, memoryKills);
  }

  /** The task to run when the cluster has started this one so many times before. */
  public BatchTask atAttempt(int earlierAttempts) {
    return earlierAttempts >= LOSSES_BEFORE_CHILD && memoryKills == 0 ? suspected() : this;
  }

  /** The task to submit after an attempt at this one has ended so. It may be the same. */
  public BatchTask after(Outcome.End end) {
    if (end == Outcome.End.MEMORY_KILL && memoryKills < MOST_MEMORY_KILLS) {
      // A second JVM would only add to the container's memory.
      return new BatchTask(batch, false, memoryKills + 1);
    }
    return end == Outcome.End.JVM_DIED ? suspected() : this;
  }

  boolean runsAlone() {
    return memoryKills > 0;
  }

  /** What one of its instances may ask for, in a JVM with this budget. */
  MemoryBudget limit(MemoryBudget budget) {
    return memoryKills < 2 ? budget : budget.afterKills(1 << (memoryKills - 1));
  }
}
