package org.qsdp.job.run;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;
import org.qsdp.job.ExitCode;
import org.qsdp.job.UsageException;
import org.qsdp.job.Version;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.output.RunRecord;
import org.qsdp.job.output.Summary;
import org.qsdp.job.plan.BatchSchedule;
import org.qsdp.job.plan.Fingerprint;
import org.qsdp.job.plan.Plan;
import org.qsdp.job.plan.Workload;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.storage.Location;
import org.qsdp.job.storage.Storage;

/** One attempt at a run, on the driver: plan, solve what is missing, summarise. */
public final class Run {
  /** So many of the local inputs are looked for on the executors. */
  private static final int PROBED_FILES = 100;

  private final RunRequest request;
  private final Storage storage;
  private final OutputFolder folder;
  private final Cluster.Launcher launcher;
  private final Progress progress;
  private final String session = UUID.randomUUID().toString();

  /** Reads what a command needs to list its work. */
  @FunctionalInterface
  public interface Planner {
    Plan plan(Storage storage) throws IOException;
  }

  /** A run whose table and run.json are final. Its folder may still want its report and seal. */
  public record Finished(RunRecord run, Summary summary) {}

  public Run(
      RunRequest request,
      Storage storage,
      OutputFolder folder,
      Cluster.Launcher launcher,
      Progress progress) {
    this.request = request;
    this.storage = storage;
    this.folder = folder;
    this.launcher = launcher;
    this.progress = progress;
  }

  /**
   * Finishes the run.
   *
   * @throws UsageException if it is refused, in which case the folder is as it was
   * @throws IOException if it stops early, in which case it can be resumed
   */
  public Finished finish(Planner planner) throws IOException {
    OutputClaim claim = new OutputClaim(folder, request, launcher.submission());
    Plan plan = planner.plan(storage);
    BatchSchedule schedule = BatchSchedule.of(plan.workload());
    Optional<RunRecord> resumed = claim.resumed(plan, schedule, storage);
    if (resumed.isPresent()
        && resumed.get().finished()
        && folder.finishedBatches().size() == resumed.get().batches()) {
      progress.say("The run in " + folder.root() + " is finished already.");
      return recall(resumed.get());
    }
    double planSeconds = uptime();
    try (Cluster cluster =
        launcher.start(session, folder.root(), storage, plan.workload(), request.options())) {
      requireShared(cluster, plan.workload());
      if (resumed.isPresent()) {
        progress.say(
            "Resuming: "
                + folder.finishedBatches().size()
                + " of "
                + schedule.batches().size()
                + " batches are finished.");
      } else if (claim.holdsRun()) {
        folder.clear();
      }
      RunRecord run = describe(plan, schedule, resumed, planSeconds);
      folder.begin(run, plan.inputs(), session);
      return solve(run, schedule, cluster);
    } finally {
      progress.clear();
    }
  }

  private Finished solve(RunRecord run, BatchSchedule schedule, Cluster cluster)
      throws IOException {
    RetryLoop rounds = new RetryLoop(cluster, folder, schedule, progress);
    Summary summary;
    try {
      summary = rounds.complete();
    } catch (IOException | RuntimeException failure) {
      String reason = Failures.describe(failure);
      try {
        folder.writeRun(run.fail(reason));
      } catch (IOException ignored) {
        // run.json says already that the run is not finished.
      }
      throw new IOException("The run did not finish, and --resume continues it. " + reason);
    }
    RunRecord.Times begun = run.times();
    RunRecord.Times times =
        new RunRecord.Times(
            begun.startedAt(),
            Instant.now().toString(),
            begun.attempts(),
            cluster.slots(),
            uptime(),
            begun.planSeconds(),
            rounds.taskSeconds(),
            summary.solveSeconds(),
            summary.cpuSeconds());
    RunRecord finished = run.finish(exitCode(summary), summary, times);
    folder.writeRun(finished);
    return new Finished(finished, summary);
  }

  /** A finished run changes only in its exit code, if --allow-failures has come or gone. */
  private Finished recall(RunRecord run) throws IOException {
    Summary summary = Summary.of(folder);
    RunRecord now = run.finish(exitCode(summary), summary, run.times());
    if (now.exitCode() != run.exitCode() || !folder.isSealed()) {
      folder.unseal();
      folder.writeRun(now);
    }
    return new Finished(now, summary);
  }

  /** Makes sure that the output can be written, and that local paths are the executors' too. */
  private void requireShared(Cluster cluster, Workload workload) throws IOException {
    Location staging = folder.staging(session);
    Location created =
        !folder.root().exists() ? folder.root() : !folder.work().exists() ? folder.work() : staging;
    try {
      staging.makeFolder();
    } catch (IOException failure) {
      throw new UsageException(
          "Cannot write in " + folder.root() + ": " + Failures.describe(failure));
    }
    List<String> local =
        Stream.concat(Stream.of(staging.uri()), workload.files().stream())
            .filter(uri -> uri.startsWith("file:"))
            .limit(PROBED_FILES)
            .toList();
    Optional<String> unshared = local.isEmpty() ? Optional.empty() : cluster.firstUnshared(local);
    if (unshared.isPresent()) {
      created.delete();
      Location place =
          unshared.get().equals(staging.uri()) ? folder.root() : storage.at(unshared.get());
      throw new UsageException(
          place
              + " is on the driver's machine, and an executor does not see it. Use a file system"
              + " that they share, such as hdfs://, s3a:// or a folder mounted at the same path"
              + " everywhere.");
    }
  }

  private RunRecord describe(
      Plan plan, BatchSchedule schedule, Optional<RunRecord> resumed, double planSeconds) {
    Map<String, String> versions = new TreeMap<>(launcher.versions());
    versions.put("qsdp", Version.NUMBER);
    versions.put("java", Runtime.version().toString());
    String started =
        Instant.ofEpochMilli(ManagementFactory.getRuntimeMXBean().getStartTime()).toString();
    RunRecord.Times times =
        new RunRecord.Times(
            resumed.map(run -> run.times().startedAt()).orElse(started),
            null,
            resumed.map(run -> run.times().attempts()).orElse(0) + 1,
            0,
            0,
            planSeconds,
            0,
            0,
            0);
    return new RunRecord(
        RunRecord.FORMAT_VERSION,
        request.command(),
        request.arguments(),
        request.settings(plan),
        versions,
        Fingerprint.of(plan.inputs()),
        schedule.fingerprint(),
        launcher.submission(),
        schedule.batches().size(),
        schedule.expectedInstances(),
        plan.notes(),
        false,
        ExitCode.UNFINISHED,
        null,
        0,
        Map.of(),
        times);
  }

  private int exitCode(Summary summary) {
    return ExitCode.finished(summary.failed() > 0, request.allowFailures());
  }

  private static double uptime() {
    return ManagementFactory.getRuntimeMXBean().getUptime() / 1e3;
  }
}
