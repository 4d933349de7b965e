package org.qsdp.job.worker;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.output.ResultsFile;
import org.qsdp.job.plan.Batch;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.storage.Location;
import org.qsdp.job.storage.Storage;
import org.qsdp.linalg.OpenBlas;
import org.qsdp.problem.Backend;
import org.qsdp.problem.Status;

/** An executor's part in a run. Its tasks share one worker. */
public final class Worker {
  private final Assignment assignment;
  private final MemoryBudget budget;
  private final Storage storage;
  private final OutputFolder output;
  private final MemoryGate gate;

  /** Writes rows, and returns the stamps of the side tables that they came from. */
  @FunctionalInterface
  private interface Content {
    Map<String, String> writeTo(ResultsFile file) throws IOException;
  }

  public Worker(Assignment assignment, MemoryBudget budget) {
    this.assignment = assignment;
    this.budget = budget;
    storage = Storage.of(assignment.hadoop());
    output = new OutputFolder(storage.at(assignment.output()));
    gate = MemoryGate.of(budget);
  }

  public String session() {
    return assignment.session();
  }

  /** The first of these URIs that does not exist here. */
  public Optional<String> firstMissing(List<String> uris) throws IOException {
    for (String uri : uris) {
      if (!storage.at(uri).exists()) {
        return Optional.of(uri);
      }
    }
    return Optional.empty();
  }

  /**
   * Puts the batch's file in place, unless it is there. A failure is an outcome, so that Spark
   * counts only dead executors against a task.
   *
   * @param cancelled whether the task has been told to stop
   */
  public Outcome solve(Batch batch, BooleanSupplier cancelled) {
    return report(
        batch.number(),
        cancelled,
        tally -> {
          // The death of a JVM that is also the driver's cannot be waited out.
          if (assignment.sharesDriver() && !Journal.traces(output, batch.number()).isEmpty()) {
            Quarantine.solve(new Quarantine.Order(assignment, budget, batch), output);
          }
          if (output.part(batch.number()).exists()) {
            ResultsFile.read(output.part(batch.number()), List.of(Column.STATUS), tally::add);
          } else {
            solveHere(batch, cancelled, tally);
          }
        });
  }

  /** Writes a batch's file again, with new ids. */
  public Outcome rename(Renaming renaming, BooleanSupplier cancelled) {
    Location part = output.part(renaming.batch());
    return report(
        renaming.batch(),
        cancelled,
        tally -> {
          Content renamed =
              file -> {
                ResultsFile.read(
                    part, Column.ALL, row -> file.add(renaming.apply(tally.add(row), row)));
                return ResultsFile.sideInputs(part);
              };
          stage(renamed).replace(part);
        });
  }

  void solveHere(Batch batch, BooleanSupplier cancelled, Tally tally) throws IOException {
    if (assignment.options().backend() == Backend.NATIVE && OpenBlas.failure().isPresent()) {
      throw new IOException(OpenBlas.failure().get() + " Use --backend auto or ejml.");
    }
    Journal journal =
        Journal.begin(output, batch.number(), assignment.session(), assignment.speculative());
    try {
      Attempt attempt = new Attempt(assignment, storage, gate, journal, cancelled);
      Location staged =
          stage(
              file ->
                  attempt.solve(
                      batch,
                      row -> {
                        file.add(row);
                        tally.add(row);
                      }));
      attempt.requireAlive();
      if (output.part(batch.number()).exists()) {
        staged.delete();
      } else {
        staged.moveTo(output.part(batch.number()));
      }
    } finally {
      // A file system may refuse a thread that is interrupted, and the trace has to go.
      boolean interrupted = Thread.interrupted();
      journal.close();
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private Location stage(Content content) throws IOException {
    Location staging = output.staging(assignment.session());
    if (!staging.exists()) {
      throw new IOException(
          "An executor does not see "
              + staging
              + ". Either it does not share the driver's file system, or another run has taken the"
              + " folder.");
    }
    Location staged = staging.child(UUID.randomUUID().toString());
    try (OutputStream out = staged.create()) {
      ResultsFile file = new ResultsFile(out);
      file.finish(content.writeTo(file));
    } catch (IOException | RuntimeException failure) {
      staged.delete();
      throw failure;
    }
    return staged;
  }

  @FunctionalInterface
  private interface Task {
    void run(Tally tally) throws IOException;
  }

  private static Outcome report(int batch, BooleanSupplier cancelled, Task task) {
    long start = System.nanoTime();
    Tally tally = new Tally();
    try {
      task.run(tally);
      return new Outcome(
          batch, tally.rows, tally.failed, (System.nanoTime() - start) / 1e9, null, false);
    } catch (IOException | RuntimeException failure) {
      if (cancelled.getAsBoolean()) {
        throw new CancellationException("The task was cancelled.");
      }
      boolean input = failure instanceof Attempt.UnreadableInput;
      return new Outcome(
          batch, 0, 0, (System.nanoTime() - start) / 1e9, Failures.describe(failure), input);
    }
  }

  /** Counts a batch's rows. */
  static final class Tally {
    private long rows;
    private long failed;

    /** Counts the row, and returns its place. */
    long add(ResultRow row) {
      failed += row.status() == Status.OPTIMAL ? 0 : 1;
      return rows++;
    }
  }
}
