package org.qsdp.job.run;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qsdp.job.UsageException;
import org.qsdp.job.Version;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.output.RunRecord;
import org.qsdp.job.plan.Batch;
import org.qsdp.job.plan.BatchSchedule;
import org.qsdp.job.plan.Plan;
import org.qsdp.job.retry.RetrySurvey;
import org.qsdp.job.storage.Storage;

/**
 * Decides whether a run may write in its output folder, and whether it continues an earlier one.
 */
final class OutputClaim {
  private static final int MOST_CHANGES = 5;

  private static final String RECUT =
      "the work falls into other batches, so a file that an input names has changed";
  private static final String RECUT_FOR_RETRY =
      "it is unfinished, and a new time limit or a changed file puts the work into other batches."
          + " Finish it with --resume as it was begun, and then retry";

  private final OutputFolder folder;
  private final RunRequest request;
  private final Optional<RunRecord> earlier;
  private final boolean sameSubmission;

  /** A run that is continued, with the batches that it lacks and the rows that it is to retry. */
  record Resumed(RunRecord run, List<Batch> missing, RetrySurvey retries) {
    /** Whether no task has to run. */
    boolean isDone() {
      return run.finished() && missing.isEmpty() && retries.parts().isEmpty();
    }

    /** A line that says what is left. */
    String announcement() {
      long rows = retries.rows();
      return "Resuming: %d of %d batches are finished."
              .formatted(run.batches() - missing.size(), run.batches())
          + (rows == 0 ? "" : " Retrying " + rows + (rows == 1 ? " row." : " rows."));
    }
  }

  /**
   * Looks at the folder, and writes nothing.
   *
   * @throws UsageException if something is in the way
   */
  OutputClaim(OutputFolder folder, RunRequest request, String submission) throws IOException {
    this.folder = folder;
    this.request = request;
    if (folder.root().entry().filter(entry -> !entry.isFolder()).isPresent()) {
      throw new UsageException(folder.root() + " is a file. --output needs a folder.");
    }
    earlier = folder.findRun();
    sameSubmission =
        !submission.isEmpty()
            && earlier.filter(run -> run.submission().equals(submission)).isPresent();
    if (earlier.isEmpty()) {
      requireNoStrangers(folder.names());
    } else if (!request.resume() && !request.overwrite() && !sameSubmission) {
      throw new UsageException(
          folder.root()
              + (earlier.get().finished()
                  ? " holds a finished run. Add --overwrite to replace it, or choose another"
                      + " folder."
                  : " holds an unfinished run. Add --resume to continue it, or --overwrite to start"
                      + " again."));
    }
  }

  /** Whether the folder holds a run, be it one to continue or one to remove. */
  boolean holdsRun() {
    return earlier.isPresent();
  }

  /**
   * The run to continue, if any.
   *
   * @throws UsageException if there is one, but its inputs, settings or release were different
   */
  Optional<Resumed> resumed(Plan plan, BatchSchedule schedule, Storage storage) throws IOException {
    if (earlier.isEmpty() || (request.overwrite() && !sameSubmission)) {
      return Optional.empty();
    }
    RunRecord run = earlier.get();
    Set<Integer> finished = folder.finishedBatches();
    // With every file in place, it no longer matters how the work would be cut now.
    boolean complete = IntStream.range(0, run.batches()).allMatch(finished::contains);
    RetrySurvey retries =
        request.retryFailed() ? RetrySurvey.of(folder.table()) : RetrySurvey.NOTHING;
    RunChanges since = new RunChanges(run, folder, request, storage);
    List<String> changes = since.list(plan, retries.wholeSources());
    String obstacle;
    if (since.isOtherRelease() && !(complete && run.finished())) {
      obstacle =
          "qsdp %s began it, and this is qsdp %s. Finish it with --resume in qsdp %s"
              .formatted(since.release(), Version.NUMBER, since.release());
    } else if (!changes.isEmpty()) {
      int more = changes.size() - MOST_CHANGES;
      obstacle =
          changes.stream().limit(MOST_CHANGES).collect(Collectors.joining("; "))
              + (more > 0 ? "; and " + more + " more" : "");
    } else if (since.isOtherRelease() && request.retryFailed()) {
      obstacle = "qsdp %s wrote it, so its rows cannot be retried".formatted(since.release());
    } else if (!complete && !run.planFingerprint().equals(schedule.fingerprint())) {
      obstacle = request.retryFailed() ? RECUT_FOR_RETRY : RECUT;
    } else {
      List<Batch> missing =
          schedule.batches().stream()
              .filter(batch -> !complete && !finished.contains(batch.number()))
              .toList();
      return Optional.of(new Resumed(run, missing, retries));
    }
    if (request.overwrite()) {
      return Optional.empty();
    }
    throw new UsageException(
        "Cannot resume the run in %s: %s. Use --overwrite to start again."
            .formatted(folder.root(), obstacle));
  }

  private void requireNoStrangers(List<String> names) {
    Optional<String> taken = names.stream().filter(OutputFolder::isReserved).findFirst();
    if (taken.isPresent()) {
      throw new UsageException(
          folder.root().child(taken.get())
              + " is in the way, and no run.json shows that qsdp wrote it. Choose another folder.");
    }
    if (!names.isEmpty() && !request.overwrite()) {
      throw new UsageException(
          folder.root()
              + " is not empty: it holds "
              + names.get(0)
              + ". Choose another folder, or add --overwrite to write beside what is there.");
    }
  }
}
