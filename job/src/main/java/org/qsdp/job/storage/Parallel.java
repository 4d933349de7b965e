package org.qsdp.job.storage;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.hadoop.util.functional.FutureIO;

/** Works on several files at once, since a request to an object store is mostly waiting. */
public final class Parallel {
  /** Well within S3A's pool of connections, and few enough results to hold in memory. */
  private static final int AT_ONCE = 8;

  private Parallel() {}

  /** What is done for one item, in another thread. It may be repeated. */
  @FunctionalInterface
  public interface Fetch<T, R> {
    /** Makes one try. */
    R apply(T item) throws IOException;
  }

  /** What is done with a result, in the caller's thread. */
  @FunctionalInterface
  public interface Use<R> {
    /** Takes one result. */
    void accept(R result) throws IOException;
  }

  /**
   * Fetches a few items ahead, each with {@link ReadRetries}, and uses the results in the items'
   * order. The first failure in that order ends it.
   */
  public static <T, R> void inOrder(Collection<T> items, Fetch<T, R> fetch, Use<R> use)
      throws IOException {
    ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE, Parallel::thread);
    Queue<Future<R>> pending = new ArrayDeque<>();
    try {
      for (Iterator<T> rest = items.iterator(); rest.hasNext() || !pending.isEmpty(); ) {
        if (rest.hasNext() && pending.size() < AT_ONCE) {
          T item = rest.next();
          pending.add(threads.submit(() -> ReadRetries.run(() -> fetch.apply(item))));
        } else {
          use.accept(FutureIO.awaitFuture(pending.remove()));
        }
      }
    } finally {
      threads.shutdownNow();
    }
  }

  /** Deletes these files and folders. */
  public static void delete(Collection<? extends Location> places) throws IOException {
    inOrder(
        places,
        place -> {
          place.delete();
          return place;
        },
        deleted -> {});
  }

  private static Thread thread(Runnable work) {
    Thread thread = new Thread(work, "qsdp-storage");
    thread.setDaemon(true);
    return thread;
  }
}
