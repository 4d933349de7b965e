package org.qsdp.job.worker;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.qsdp.Solver;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.Instance;
import org.qsdp.io.InstanceReader;
import org.qsdp.job.output.OutputFolder.RowVisitor;
import org.qsdp.job.plan.Batch;
import org.qsdp.job.plan.Loading;
import org.qsdp.job.plan.Solutions;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.results.Rows;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.storage.ReadRetries;
import org.qsdp.job.storage.Storage;
import org.qsdp.job.worker.Journal.Stage;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/**
 * One attempt at a batch. Whatever an instance does, it gets one row, and the next has its turn.
 */
final class Attempt {
  private static final String KILLS =
      "This instance ended its JVM each time, also when it ran alone. The executor's log says"
          + " whether that was a native crash or the out-of-memory killer.";

  private final Assignment assignment;
  private final SideTables sideTables;
  private final MemoryGate gate;
  private MemoryGate.@Nullable Pass pass;
  private final Journal journal;
  private final BooleanSupplier cancelled;

  /** The file system kept failing to deliver an input. */
  static final class UnreadableInput extends IOException {
    private static final long serialVersionUID = 1L;

    UnreadableInput(String message) {
      super(message);
    }
  }

  Attempt(
      Assignment assignment,
      Storage storage,
      MemoryGate gate,
      Journal journal,
      BooleanSupplier cancelled) {
    this.assignment = assignment;
    this.sideTables = new SideTables(storage);
    this.gate = gate;
    this.journal = journal;
    this.cancelled = cancelled;
  }

  /** Gives out the batch's rows, and returns the stamps of the side tables that it read. */
  Map<String, String> solve(Batch batch, RowVisitor rows) throws IOException {
    Settings commandLine = assignment.options().settings().withThreads(assignment.threads());
    for (int unit : batch.units()) {
      try (Unit work = new Unit(unit, assignment.workload().settings(unit, commandLine))) {
        while (!work.finished) {
          work.step(rows);
        }
      }
    }
    return sideTables.stamps();
  }

  /**
   * A task that is being stopped, or whose JVM is, meets failures that no instance is to blame for.
   */
  void requireAlive() {
    requireUncancelled();
    Thread probe = new Thread(() -> {});
    try {
      Runtime.getRuntime().removeShutdownHook(probe);
    } catch (IllegalStateException shuttingDown) {
      throw new CancellationException("The JVM is shutting down.");
    }
  }

  private void requireUncancelled() {
    if (Thread.currentThread().isInterrupted() || cancelled.getAsBoolean()) {
      throw new CancellationException("The task was cancelled.");
    }
  }

  /** The way through one unit. After a failure the unit is opened again, at the same instance. */
  private final class Unit implements AutoCloseable {
    private final int unit;
    private final Settings settings;
    private final Solutions keep;
    private final Loading loading;
    private @Nullable InstanceReader instances;
    private long ordinal;
    private boolean finished;

    // What is known of the instance at the ordinal.
    private Stage stage;
    private Status status = Status.CRASHED;
    private String message = KILLS;
    private ReadRetries retries = new ReadRetries();

    Unit(int unit, Settings settings) {
      this.unit = unit;
      this.settings = settings;
      keep = assignment.workload().solutions(unit, assignment.options().solutions());
      loading = new Loading(sideTables::input, assignment.options().values(), this::reserve);
      stage = journal.stage(unit, 0);
    }

    /** Writes the next row, or learns something about why it cannot yet. */
    void step(RowVisitor rows) throws IOException {
      requireUncancelled();
      boolean alone = stage != Stage.SHARED;
      try (MemoryGate.Pass entered = alone ? gate.enterAlone() : gate.enter()) {
        pass = entered;
        journal.enter(unit, ordinal, stage);
        Optional<ResultRow> row = tryRow();
        if (row.isPresent()) {
          rows.visit(row.get());
          stage = journal.stage(unit, ++ordinal);
          status = Status.CRASHED;
          message = KILLS;
          retries = new ReadRetries();
        }
        if (alone) {
          journal.leave();
        }
      }
    }

    @Override
    public void close() {
      try {
        if (instances != null) {
          instances.close();
        }
      } catch (IOException | UncheckedIOException ignored) {
        // Nothing more is wanted from the file.
      } finally {
        instances = null;
      }
    }

    private Optional<ResultRow> tryRow() throws IOException {
      try {
        Optional<ResultRow> row =
            switch (stage) {
              case SHARED, ALONE -> open().next().map(this::solve);
              case NAME -> open().skip().map(identity -> refusal(identity, message));
              case ABANDON -> Optional.of(standIn());
            };
        finished = row.isEmpty() || stage == Stage.ABANDON;
        return row;
      } catch (IOException failure) {
        afterReadFailure(failure);
      } catch (UncheckedIOException failure) {
        afterReadFailure(requireNonNull(failure.getCause()));
      } catch (InputException wrong) {
        blame(wrong.status(), String.valueOf(wrong.getMessage()));
      } catch (OutOfMemoryError exhausted) {
        afterOutOfMemory(exhausted);
      } catch (RuntimeException | StackOverflowError | AssertionError bug) {
        blame(Status.CRASHED, "qsdp failed on this instance: " + Failures.describe(bug));
      }
      close();
      return Optional.empty();
    }

    private ResultRow solve(Instance instance) {
      if (instance instanceof Instance.Refused refused) {
        return Rows.refused(refused);
      }
      Instance.Loaded loaded = (Instance.Loaded) instance;
      Optional<String> tooLarge = reserve(loaded.problem().shape());
      if (tooLarge.isPresent()) {
        return Rows.refused(
            new Instance.Refused(loaded.identity(), Status.TOO_LARGE, tooLarge.get()));
      }
      return Rows.solved(
          loaded,
          Solver.with(settings).solve(loaded.problem()),
          keep,
          assignment.options().values());
    }

    private Optional<String> reserve(Shape shape) {
      return requireNonNull(pass).reserve(MemoryBudget.need(shape, settings, keep));
    }

    private InstanceReader open() throws IOException {
      if (instances == null) {
        instances = assignment.workload().open(unit, loading);
        for (long skipped = 0; skipped < ordinal; skipped++) {
          instances.skip();
        }
      }
      return instances;
    }

    private void afterReadFailure(IOException failure) throws UnreadableInput {
      requireAlive();
      try {
        retries.pauseOrThrow(failure);
      } catch (IOException last) {
        String source = assignment.workload().identity(unit).source();
        String reason = source + " cannot be read: " + Failures.describe(last);
        if (!ReadRetries.isLasting(last)) {
          throw new UnreadableInput(reason);
        }
        blame(Status.INVALID_INPUT, reason);
      }
    }

    /** The memory may have been another task's, so the instance gets a turn alone. */
    private void afterOutOfMemory(OutOfMemoryError error) {
      if (stage == Stage.SHARED) {
        stage = Stage.ALONE;
      } else {
        blame(Status.TOO_LARGE, gate.budget().exhausted(error));
      }
    }

    private void blame(Status verdict, String reason) {
      requireAlive();
      if (stage == Stage.ABANDON) {
        throw new IllegalStateException(reason);
      }
      status = verdict;
      message = reason;
      stage = stage == Stage.NAME ? Stage.ABANDON : Stage.NAME;
    }

    /** One row for the rest of the unit, whose instances cannot even be named. */
    private ResultRow standIn() {
      Identity whole = assignment.workload().identity(unit);
      long rest = assignment.workload().instances(unit) - ordinal;
      String id = ordinal == 0 ? whole.id() : whole.id() + "+" + ordinal;
      String more =
          rest > 1 ? " This row stands for " + rest + " instances, which could not be named." : "";
      return refusal(new Identity(id, whole.source(), whole.kind(), whole.tags()), message + more);
    }

    private ResultRow refusal(Identity identity, String reason) {
      return Rows.refused(new Instance.Refused(identity, status, reason));
    }
  }
}
