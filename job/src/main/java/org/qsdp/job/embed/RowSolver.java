package org.qsdp.job.embed;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CancellationException;
import org.qsdp.Solver;
import org.qsdp.io.Admission;
import org.qsdp.io.Identity;
import org.qsdp.io.InputException;
import org.qsdp.io.Instance;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.results.Rows;
import org.qsdp.job.worker.MemoryBudget;
import org.qsdp.job.worker.MemoryGate;
import org.qsdp.problem.InvalidProblemException;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Status;

/**
 * Solves an instance on the caller's thread, within the JVM's memory budget.
 *
 * @param gate where a solve waits for the memory that others hold
 * @param threads the BLAS threads of a large solve
 */
public record RowSolver(MemoryGate gate, int threads) {
  private static final System.Logger LOG = System.getLogger(RowSolver.class.getName());

  /** Builds an instance. */
  @FunctionalInterface
  public interface Loader {
    /** Asks the admission before it allocates. */
    Instance load(Admission admission) throws IOException;
  }

  /**
   * The instance's row. Bad input, a lack of memory and a bug are each a status.
   *
   * @throws CancellationException if the thread is interrupted
   */
  public ResultRow solve(Identity identity, SolveOptions options, Loader loader) {
    Settings settings = options.settings().withThreads(threads);
    try (MemoryGate.Pass pass = gate.enter()) {
      Admission admission =
          shape -> pass.reserve(MemoryBudget.need(shape, settings, options.solutions()));
      Instance instance = loader.load(admission);
      if (instance instanceof Instance.Refused refused) {
        return Rows.refused(refused);
      }
      Instance.Loaded loaded = (Instance.Loaded) instance;
      admission.require(loaded.problem().shape());
      return Rows.solved(
          loaded,
          Solver.with(settings).solve(loaded.problem()),
          options.solutions(),
          options.values());
    } catch (InputException wrong) {
      return Rows.refused(new Instance.Refused(identity, wrong));
    } catch (InvalidProblemException wrong) {
      return invalid(identity, wrong);
    } catch (OutOfMemoryError exhausted) {
      return refused(identity, Status.TOO_LARGE, gate.budget().exhausted(exhausted));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (CancellationException cancelled) {
      throw cancelled;
    } catch (RuntimeException | StackOverflowError bug) {
      LOG.log(System.Logger.Level.ERROR, "qsdp failed on an instance.", bug);
      return refused(identity, Status.CRASHED, "qsdp failed on this instance: " + bug);
    }
  }

  static ResultRow invalid(Identity identity, IllegalArgumentException wrong) {
    return refused(identity, Status.INVALID_INPUT, String.valueOf(wrong.getMessage()));
  }

  private static ResultRow refused(Identity identity, Status status, String message) {
    return Rows.refused(new Instance.Refused(identity, status, message));
  }
}
