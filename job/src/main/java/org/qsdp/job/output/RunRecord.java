package org.qsdp.job.output;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.qsdp.job.ExitCode;

/**
 * The content of run.json.
 *
 * @param command {@code solve}, {@code repair} or {@code sweep}
 * @param arguments those of the latest attempt
 * @param settings the options that decide results, by their names on the command line
 * @param versions of qsdp, Spark and Java
 * @param inputFingerprint a digest of the inputs' names, sizes and times
 * @param planFingerprint a digest of how the work was cut into batches
 * @param submission what a cluster manager keeps from one attempt to the next, or empty
 * @param batches the number of files in a complete results table
 * @param expectedInstances the rows that the plan expects; a workbook counts as one
 * @param notes what the planner had to say, such as the files that it skipped
 * @param exitCode 1 until the run has finished
 * @param failure why the latest attempt stopped, if it lived to say
 * @param instances the rows written; 0 until the run has finished
 * @param counts the rows of each status that occurs
 */
public record RunRecord(
    int formatVersion,
    String command,
    List<String> arguments,
    Map<String, String> settings,
    Map<String, String> versions,
    String inputFingerprint,
    String planFingerprint,
    String submission,
    int batches,
    long expectedInstances,
    List<String> notes,
    boolean finished,
    int exitCode,
    @Nullable String failure,
    long instances,
    Map<String, Long> counts,
    Times times) {

  /** The version of the output folder's layout. */
  public static final int FORMAT_VERSION = 1;

  /**
   * Where the time went.
   *
   * @param startedAt when the first attempt began, in ISO 8601
   * @param finishedAt null until the run has finished
   * @param attempts the times that a driver took up the run
   * @param slots the tasks that could run at once in the latest attempt
   * @param wallSeconds the latest attempt, from the start of its JVM to its last result
   * @param planSeconds the part of that before Spark started
   * @param taskSeconds the latest attempt's tasks, summed: reading, solving and writing
   * @param solveSeconds the sum of the column, over all rows
   * @param cpuSeconds the sum of the column, over all rows
   */
  public record Times(
      String startedAt,
      @Nullable String finishedAt,
      int attempts,
      int slots,
      double wallSeconds,
      double planSeconds,
      double taskSeconds,
      double solveSeconds,
      double cpuSeconds) {}

  /** This record at the end of the run, with the rows of each status. */
  public RunRecord finish(int exitCode, Map<String, Long> counts, Times times) {
    return with(notes, true, exitCode, null, counts, times);
  }

  /** This record when an attempt gives up. */
  public RunRecord fail(String reason) {
    return with(notes, false, ExitCode.UNFINISHED, reason, Map.of(), times);
  }

  /** This record with a note before the others, so that the summary shows it. It is there once. */
  public RunRecord withNote(String note) {
    List<String> all = Stream.concat(Stream.of(note), notes.stream()).distinct().toList();
    return with(all, finished, exitCode, failure, counts, times);
  }

  private RunRecord with(
      List<String> notes,
      boolean finished,
      int exitCode,
      @Nullable String failure,
      Map<String, Long> counts,
      Times times) {
    return new RunRecord(
        formatVersion,
        command,
        arguments,
        settings,
        versions,
        inputFingerprint,
        planFingerprint,
        submission,
        batches,
        expectedInstances,
        notes,
        finished,
        exitCode,
        failure,
        counts.values().stream().mapToLong(Long::longValue).sum(),
        counts,
        times);
  }
}
