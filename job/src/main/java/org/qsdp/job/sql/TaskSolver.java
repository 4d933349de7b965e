package org.qsdp.job.sql;

import org.apache.spark.TaskContext;
import org.qsdp.job.embed.RowSolver;
import org.qsdp.job.spark.ExecutorMemory;
import org.qsdp.job.worker.MemoryBudget;
import org.qsdp.job.worker.MemoryGate;

/** The solver for the thread that Spark evaluates a row on. */
final class TaskSolver {
  private TaskSolver() {}

  /** In a task, with its cores and its executor's memory. The driver evaluates constants itself. */
  static RowSolver get() {
    TaskContext task = TaskContext.get();
    return task == null
        ? new RowSolver(MemoryGate.of(MemoryBudget.ofMachine("--driver-memory")), 1)
        : new RowSolver(ExecutorMemory.gate(), task.cpus());
  }
}
