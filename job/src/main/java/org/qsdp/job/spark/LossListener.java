package org.qsdp.job.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.apache.spark.ExecutorLostFailure;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageCompleted;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.qsdp.job.worker.Outcome;

/**
 * Hears which tasks of one job lost their executors. Spark knows preemption and decommissioning for
 * the cluster's own doing, and those losses are passed over.
 */
final class LossListener extends SparkListener {
  /** The local property that tells the job from others in the same context. */
  static final String PROPERTY = "qsdp.job";

  /** What YARN and Kubernetes say of a container that passed its limit. */
  private static final Pattern MEMORY_KILL =
      Pattern.compile("(?i)(exceeding|beyond( the)?) '?(physical|virtual)'? memory|OOMKilled");

  /** Events come through a queue, which may lag or, when it is full, drop some. */
  private static final long LAST_EVENT_SECONDS = 5;

  private final String job = UUID.randomUUID().toString();
  private final Queue<Loss> losses = new ConcurrentLinkedQueue<>();
  private final CountDownLatch completed = new CountDownLatch(1);
  private volatile int stage = -1;

  /** The end of a task's executor, in Spark's words. */
  record Loss(int task, String reason) {
    Outcome.End end() {
      return MEMORY_KILL.matcher(reason).find() ? Outcome.End.MEMORY_KILL : Outcome.End.JVM_DIED;
    }
  }

  /** The value of {@link #PROPERTY} that the job must be submitted with. */
  String job() {
    return job;
  }

  /** The losses since the last call. */
  List<Loss> take() {
    List<Loss> taken = new ArrayList<>();
    for (Loss loss = losses.poll(); loss != null; loss = losses.poll()) {
      taken.add(loss);
    }
    return taken;
  }

  /** Waits until the events of a job that has ended have been heard. */
  void awaitLastEvent() throws InterruptedException {
    completed.await(LAST_EVENT_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    Properties properties = event.properties();
    if (properties != null && job.equals(properties.getProperty(PROPERTY))) {
      stage = event.stageInfo().stageId();
    }
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.stageId() == stage
        && event.reason() instanceof ExecutorLostFailure lost
        && lost.exitCausedByApp()) {
      losses.add(new Loss(event.taskInfo().index(), lost.toErrorString()));
    }
  }

  @Override
  public void onStageCompleted(SparkListenerStageCompleted event) {
    if (event.stageInfo().stageId() == stage) {
      completed.countDown();
    }
  }
}
