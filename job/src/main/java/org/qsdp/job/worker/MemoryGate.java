package org.qsdp.job.worker;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;
import org.qsdp.problem.MemoryNeed;

/**
 * Lets instances into an executor. An instance waits until its memory is free, and a suspect waits
 * until no other is inside.
 */
final class MemoryGate {
  private static final int UNIT_BITS = 16;

  private final MemoryBudget budget;
  private final ReadWriteLock company = new ReentrantReadWriteLock(true);
  private final Semaphore heap;
  private final Semaphore matrices;

  MemoryGate(MemoryBudget budget) {
    this.budget = budget;
    heap = new Semaphore(units(budget.heap()), true);
    matrices = new Semaphore(units(budget.matrices()), true);
  }

  /** One task's way through the gate, for one instance at a time. */
  final class Pass {
    private @Nullable Lock inside;
    private int heldHeap;
    private int heldMatrices;

    void enter(boolean alone) {
      Lock lock = alone ? company.writeLock() : company.readLock();
      try {
        lock.lockInterruptibly();
        inside = lock;
      } catch (InterruptedException interrupt) {
        throw cancelled();
      }
    }

    /** Waits for the memory, or says why it can never be had. A later call may ask for more. */
    Optional<String> reserve(MemoryNeed need) {
      Optional<String> refusal = budget.refusal(need);
      if (refusal.isEmpty()
          && (units(need.heap()) > heldHeap || units(need.matrices()) > heldMatrices)) {
        // Two tasks that each kept what they had while waiting for more could wait for ever.
        release();
        heldHeap = acquire(heap, units(need.heap()));
        heldMatrices = acquire(matrices, units(need.matrices()));
      }
      return refusal;
    }

    void leave() {
      release();
      if (inside != null) {
        inside.unlock();
        inside = null;
      }
    }

    private void release() {
      heap.release(heldHeap);
      matrices.release(heldMatrices);
      heldHeap = 0;
      heldMatrices = 0;
    }
  }

  private static int acquire(Semaphore memory, int units) {
    try {
      if (units > 0) {
        memory.acquire(units);
      }
      return units;
    } catch (InterruptedException interrupt) {
      throw cancelled();
    }
  }

  private static int units(long bytes) {
    return (int) Math.min(bytes >> UNIT_BITS, Integer.MAX_VALUE);
  }

  private static CancellationException cancelled() {
    Thread.currentThread().interrupt();
    return new CancellationException("The task was interrupted.");
  }
}
