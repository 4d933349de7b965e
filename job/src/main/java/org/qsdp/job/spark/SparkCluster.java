package org.qsdp.job.spark;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.CollectionAccumulator;
import org.qsdp.job.plan.Batch;
import org.qsdp.job.run.Cluster;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.worker.Assignment;
import org.qsdp.job.worker.Outcome;
import org.qsdp.job.worker.Renaming;
import org.qsdp.job.worker.Worker;

/** Runs each batch as one Spark task. There is no shuffle, and no solution comes to the driver. */
final class SparkCluster implements Cluster {
  private static final long POLL_MILLIS = 200;

  private final JavaSparkContext context;
  private final WorkerSource workers;
  private final int taskCores;

  /** What a task does with its item. */
  @FunctionalInterface
  private interface Work<T> extends Serializable {
    Outcome run(Worker worker, T item, BooleanSupplier cancelled);
  }

  SparkCluster(JavaSparkContext context, Assignment assignment) {
    this.context = context;
    Broadcast<Assignment> broadcast = context.broadcast(assignment);
    workers = new WorkerSource(assignment.session(), broadcast);
    taskCores = assignment.threads();
  }

  @Override
  public int slots() {
    return Math.max(1, context.defaultParallelism() / taskCores);
  }

  @Override
  public Optional<String> firstUnshared(List<String> uris) throws IOException {
    if (context.isLocal()) {
      return Optional.empty();
    }
    WorkerSource source = workers;
    int tasks = 2 * slots();
    JavaFutureAction<List<String>> job =
        context
            .parallelize(new ArrayList<>(Collections.nCopies(tasks, 0)), tasks)
            .flatMap(task -> source.get().firstMissing(uris).stream().iterator())
            .collectAsync();
    await(job, () -> true);
    return result(job).stream().findFirst();
  }

  @Override
  public void solve(List<Batch> batches, Watcher watcher) throws IOException {
    run("Solve batches", batches, Worker::solve, watcher);
  }

  @Override
  public void rename(List<Renaming> renamings, Watcher watcher) throws IOException {
    run("Tell ids apart", renamings, Worker::rename, watcher);
  }

  @Override
  public void close() {
    context.stop();
    WorkerSource.forget();
  }

  private <T> void run(String description, List<T> items, Work<T> work, Watcher watcher)
      throws IOException {
    JavaFutureAction<Void> job;
    CollectionAccumulator<Outcome> outcomes;
    WorkerSource source = workers;
    try {
      outcomes = context.sc().collectionAccumulator();
      context.setJobGroup("qsdp", description, true);
      job =
          context
              .parallelize(items, items.size())
              .foreachAsync(
                  item ->
                      outcomes.add(work.run(source.get(), item, TaskContext.get()::isInterrupted)));
    } catch (IllegalStateException stopped) {
      throw new IOException("Spark has stopped: the cluster manager ended the application.");
    }
    AtomicInteger heard = new AtomicInteger();
    await(
        job,
        () -> {
          List<Outcome> all = outcomes.value();
          return watcher.carryOn(all.subList(heard.getAndSet(all.size()), all.size()));
        });
    if (!job.isCancelled()) {
      result(job);
    }
  }

  /** Waits for the job to end, and cancels it if told to. The last question follows its end. */
  private static void await(Future<?> job, BooleanSupplier carryOn) throws InterruptedIOException {
    boolean done = false;
    while (!done) {
      try {
        job.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        done = true;
      } catch (TimeoutException | ExecutionException | CancellationException notYetOrFailed) {
        done = job.isDone();
      } catch (InterruptedException interrupt) {
        job.cancel(true);
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("The driver was interrupted.");
      }
      if (!carryOn.getAsBoolean() && !done) {
        done = job.cancel(true);
      }
    }
  }

  private static <T> T result(Future<T> ended) throws IOException {
    try {
      return ended.get();
    } catch (ExecutionException failure) {
      throw new IOException(Failures.describe(failure));
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The driver was interrupted.");
    }
  }
}
