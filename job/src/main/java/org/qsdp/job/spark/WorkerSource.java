package org.qsdp.job.spark;

import java.io.Serializable;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.worker.Assignment;
import org.qsdp.job.worker.Worker;

/** Travels with each task, and finds the executor's one worker. */
record WorkerSource(String session, Broadcast<Assignment> assignment) implements Serializable {

  private static @Nullable Worker worker;

  Worker get() {
    synchronized (WorkerSource.class) {
      if (worker == null || !worker.session().equals(session)) {
        worker = new Worker(assignment.value(), ExecutorMemory.gate().budget());
      }
      return worker;
    }
  }

  /** Lets go of the workload, in a JVM that outlives its run. */
  static synchronized void forget() {
    worker = null;
  }
}
