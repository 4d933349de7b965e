package org.qsdp.job.spark;

import java.io.Serializable;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.network.util.JavaUtils;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.worker.Assignment;
import org.qsdp.job.worker.MemoryBudget;
import org.qsdp.job.worker.Worker;

/** Travels with each task, and finds the executor's one worker. */
record WorkerSource(String session, Broadcast<Assignment> assignment) implements Serializable {
  private static final String OVERHEAD = "spark.executor.memoryOverhead";
  private static final long LEAST_OVERHEAD_MIB = 384;
  private static final Pattern CORES = Pattern.compile(" --cores (\\d+)");

  private static @Nullable Worker worker;

  Worker get() {
    synchronized (WorkerSource.class) {
      if (worker == null || !worker.session().equals(session)) {
        worker = new Worker(assignment.value(), budget(SparkEnv.get().conf(), assignment.value()));
      }
      return worker;
    }
  }

  /** Lets go of the workload, in a JVM that outlives its run. */
  static synchronized void forget() {
    worker = null;
  }

  private static MemoryBudget budget(SparkConf conf, Assignment assignment) {
    if (assignment.sharesDriver() && !conf.contains(OVERHEAD)) {
      return MemoryBudget.ofMachine("--driver-memory");
    }
    int slots = Math.max(1, cores(conf) / assignment.threads());
    String heap = assignment.sharesDriver() ? "--driver-memory" : "spark.executor.memory";
    return MemoryBudget.ofExecutor(overheadMib(conf) << 20, slots, heap);
  }

  /** What the cluster manager allows beside the heap. */
  private static long overheadMib(SparkConf conf) {
    if (conf.contains(OVERHEAD)) {
      return JavaUtils.byteStringAsMb(conf.get(OVERHEAD));
    }
    long heap = JavaUtils.byteStringAsMb(conf.get("spark.executor.memory", "1g"));
    // A standalone master sets no limit, so the heap's size is taken as the measure of the machine.
    boolean standalone = conf.get("spark.master", "").matches("spark://.*|local-cluster.*");
    double factor = standalone ? 1 : conf.getDouble("spark.executor.memoryOverheadFactor", 0.1);
    return Math.max(LEAST_OVERHEAD_MIB, (long) (factor * heap));
  }

  /** An executor is told its cores on its command line, whether or not a setting names them. */
  private static int cores(SparkConf conf) {
    Matcher local =
        Pattern.compile("local(?:\\[(\\d+|\\*).*)?").matcher(conf.get("spark.master", ""));
    if (local.matches()) {
      String count = Objects.requireNonNullElse(local.group(1), "1");
      return count.equals("*")
          ? Runtime.getRuntime().availableProcessors()
          : Integer.parseInt(count);
    }
    Matcher given = CORES.matcher(System.getProperty("sun.java.command", ""));
    return given.find() ? Integer.parseInt(given.group(1)) : conf.getInt("spark.executor.cores", 1);
  }
}
