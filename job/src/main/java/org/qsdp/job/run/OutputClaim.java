package org.qsdp.job.run;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.qsdp.job.UsageException;
import org.qsdp.job.Version;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.output.ResultsFile;
import org.qsdp.job.output.RunRecord;
import org.qsdp.job.plan.BatchSchedule;
import org.qsdp.job.plan.Fingerprint;
import org.qsdp.job.plan.Plan;
import org.qsdp.job.storage.Location;
import org.qsdp.job.storage.Storage;

/**
 * Decides whether a run may write in its output folder, and whether it continues an earlier one.
 */
final class OutputClaim {
  private static final int MOST_CHANGES = 5;

  private final OutputFolder folder;
  private final RunRequest request;
  private final Optional<RunRecord> earlier;
  private final boolean sameSubmission;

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
   * @throws UsageException if there is one, but its inputs or settings were different
   */
  Optional<RunRecord> resumed(Plan plan, BatchSchedule schedule, Storage storage)
      throws IOException {
    if (earlier.isEmpty() || (request.overwrite() && !sameSubmission)) {
      return Optional.empty();
    }
    List<String> changes = changes(earlier.get(), plan, schedule, storage);
    if (changes.isEmpty()) {
      return earlier;
    }
    if (request.overwrite()) {
      return Optional.empty();
    }
    int more = changes.size() - MOST_CHANGES;
    throw new UsageException(
        "Cannot resume the run in "
            + folder.root()
            + ": "
            + changes.stream().limit(MOST_CHANGES).collect(Collectors.joining("; "))
            + (more > 0 ? "; and " + more + " more" : "")
            + ". Use --overwrite to start again.");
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

  private List<String> changes(RunRecord run, Plan plan, BatchSchedule schedule, Storage storage)
      throws IOException {
    if (!run.command().equals(request.command())) {
      return List.of("the command was " + run.command() + " and is now " + request.command());
    }
    List<String> changes =
        new ArrayList<>(differences(run.settings(), request.settings(plan), "not given"));
    if (!run.inputFingerprint().equals(Fingerprint.of(plan.inputs()))) {
      List<String> inputs = differences(folder.inputs(), plan.inputs(), Location.ABSENT);
      changes.addAll(inputs.isEmpty() ? List.of("the inputs have changed") : inputs);
    }
    Map<String, String> sideTables = new TreeMap<>();
    for (int batch : folder.finishedBatches()) {
      sideTables.putAll(ResultsFile.sideInputs(folder.part(batch)));
    }
    Map<String, String> now = new TreeMap<>();
    for (String uri : sideTables.keySet()) {
      now.put(uri, storage.at(uri).stamp());
    }
    changes.addAll(differences(sideTables, now, Location.ABSENT));
    if (!Version.NUMBER.equals(run.versions().get("qsdp"))) {
      changes.add(
          "qsdp was version " + run.versions().get("qsdp") + " and is now " + Version.NUMBER);
    }
    if (changes.isEmpty() && !run.planFingerprint().equals(schedule.fingerprint())) {
      changes.add("the work falls into other batches, so a file that an input names has changed");
    }
    return changes;
  }

  private static List<String> differences(
      Map<String, String> before, Map<String, String> now, String none) {
    return Stream.concat(before.keySet().stream(), now.keySet().stream())
        .distinct()
        .filter(name -> !Objects.equals(before.get(name), now.get(name)))
        .map(
            name ->
                name
                    + " was "
                    + before.getOrDefault(name, none)
                    + " and is now "
                    + now.getOrDefault(name, none))
        .toList();
  }
}
