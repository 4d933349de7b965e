package org.qsdp.job.worker;

import com.sun.management.OperatingSystemMXBean;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qsdp.Solver;
import org.qsdp.job.plan.Solutions;
import org.qsdp.problem.Backend;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;

/**
 * The memory that the solves in one JVM may use, in bytes.
 *
 * @param heap for all of them together, and also the most for one
 * @param matrices outside the heap, for all of them together
 * @param matrixShare outside the heap, for one
 * @param heapAdvice how to get more heap
 * @param matrixAdvice how to get a larger share
 */
public record MemoryBudget(
    long heap, long matrices, long matrixShare, String heapAdvice, String matrixAdvice)
    implements Serializable {
  /** What Spark and the JVM themselves take, of the heap and again outside it. */
  private static final long RESERVE = 192L << 20;

  /** A JVM that has the machine or container to itself. One solve may take the whole budget. */
  public static MemoryBudget ofMachine(String heapSetting) {
    long total =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    long matrices = Math.max(total / 8, total / 4 * 3 - Runtime.getRuntime().maxMemory());
    return new MemoryBudget(
        usable(Runtime.getRuntime().maxMemory()),
        matrices,
        matrices,
        "Raise " + heapSetting + ".",
        "Use a machine with more memory, or a cluster with a large spark.executor.memoryOverhead.");
  }

  /** An executor with this much memory outside its heap, shared equally by its task slots. */
  public static MemoryBudget ofExecutor(long overhead, int slots, String heapSetting) {
    return new MemoryBudget(
        usable(Runtime.getRuntime().maxMemory()),
        usable(overhead),
        usable(overhead) / slots,
        "Raise " + heapSetting + ".",
        "Raise spark.executor.memoryOverhead.");
  }

  /** What a solve and its row take, with each part counted where it will be allocated. */
  public static MemoryNeed need(Shape shape, Settings settings, Solutions keep) {
    MemoryNeed solve = Solver.with(settings).memoryNeed(shape);
    // Each matrix that is kept is flattened, and then encoded.
    int kept = keep == Solutions.ALL ? 3 : keep == Solutions.PRIMAL ? 1 : 0;
    long heap = solve.heap() + MemoryNeed.ofDoubles(2 * kept * entries(shape), 0).heap();
    // A small need is counted on the heap without asking, since to ask would load OpenBLAS.
    boolean onHeap =
        solve.matrices() < 1 << 20 || settings.backend().resolve(Shape.MAX_ORDER) == Backend.EJML;
    return onHeap
        ? new MemoryNeed(heap + solve.matrices(), 0)
        : new MemoryNeed(heap, solve.matrices());
  }

  /** Says why a solve with this need can never run here, if it cannot. */
  public Optional<String> refusal(MemoryNeed need) {
    List<String> lacks = new ArrayList<>();
    if (need.matrices() > matrixShare) {
      lacks.add(lack(need.matrices(), "for its matrices", matrixShare, matrixAdvice));
    }
    if (need.heap() > heap) {
      lacks.add(lack(need.heap(), "of heap", heap, heapAdvice));
    }
    return lacks.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", lacks));
  }

  private static String lack(long need, String what, long share, String advice) {
    return "The problem needs %s %s and a task has %s. %s"
        .formatted(MemoryNeed.describe(need), what, MemoryNeed.describe(share), advice);
  }

  private static double entries(Shape shape) {
    if (shape instanceof Shape.General general) {
      return general.blockSizes().stream()
          .mapToDouble(size -> size < 0 ? -(double) size : (double) size * size)
          .sum();
    }
    return (double) shape.order() * (double) shape.order();
  }

  private static long usable(long bytes) {
    return Math.max(bytes / 2, bytes - RESERVE);
  }
}
