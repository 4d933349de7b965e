package org.qsdp.job.spark;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.worker.Assignment;
import org.qsdp.job.worker.Worker;

/** An executor's copy of the assignment, and the one worker that it makes of it. */
final class WorkerSource implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Assignment assignment;
  private transient @Nullable Worker worker;

  WorkerSource(Assignment assignment) {
    this.assignment = assignment;
  }

  /** Call it inside a task. */
  synchronized Worker worker() {
    if (worker == null) {
      worker = new Worker(assignment, ExecutorMemory.gate());
    }
    return worker;
  }
}
