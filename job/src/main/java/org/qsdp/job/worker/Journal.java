package org.qsdp.job.worker;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.storage.Entry;
import org.qsdp.job.storage.Location;

/**
 * The trace that an attempt at a batch leaves if its JVM dies. It is an empty file, whose name says
 * where the attempt is; an attempt that ends in any other way removes it.
 *
 * <p>A first attempt records only that it has begun. An attempt that finds a trace records each
 * instance, so that the next one knows which instance to suspect.
 */
public final class Journal implements Closeable {
  private static final String FOLDER = "attempts";

  /** How an instance is approached. Each death at one stage leads to the next. */
  enum Stage {
    /** Solve it beside other tasks. */
    SHARED,
    /** Solve it with nothing else running in the JVM, so that a death is its own doing. */
    ALONE,
    /** Read just its id, for a row that says what happened. */
    NAME,
    /** Do not touch the rest of its unit. */
    ABANDON
  }

  private final Location folder;
  private final String name;
  private final List<String> traces;
  private final String session;
  private final int proof;
  private Location trace;

  private Journal(Location folder, String session, boolean speculative, List<String> traces) {
    this.folder = folder;
    this.traces = traces;
    this.session = session;
    // Under speculation one trace may be a living twin's.
    proof = speculative ? 2 : 1;
    name = session + "_" + UUID.randomUUID();
    trace = folder.child(name);
  }

  /** Records that an attempt has begun. */
  static Journal begin(OutputFolder output, int batch, String session, boolean speculative)
      throws IOException {
    Journal journal =
        new Journal(folder(output, batch), session, speculative, traces(output, batch));
    journal.trace.create().close();
    return journal;
  }

  /** The traces of other attempts at the batch. */
  static List<String> traces(OutputFolder output, int batch) throws IOException {
    return folder(output, batch).list().stream().map(entry -> entry.location().fileName()).toList();
  }

  /** How many attempts at these batches died at a known instance. */
  public static long deaths(OutputFolder output, Set<Integer> batches) throws IOException {
    long deaths = 0;
    for (Entry entry : output.work().child(FOLDER).list()) {
      int batch = Integer.parseInt(entry.location().fileName());
      if (batches.contains(batch)) {
        deaths += traces(output, batch).stream().filter(trace -> trace.contains("@")).count();
      }
    }
    return deaths;
  }

  /**
   * The stage that the instance has reached. Only deaths under the present driver count: an earlier
   * driver may have been killed, and its tasks with it.
   */
  Stage stage(int unit, long ordinal) {
    if (traces.isEmpty()) {
      return Stage.SHARED;
    }
    if (deaths(unit, ordinal, Stage.NAME) >= proof) {
      return Stage.ABANDON;
    }
    if (deaths(unit, ordinal, Stage.ALONE) >= proof) {
      return Stage.NAME;
    }
    return deaths(unit, ordinal, Stage.SHARED) > 0 ? Stage.ALONE : Stage.SHARED;
  }

  /** Records that the attempt is at this instance. */
  void enter(int unit, long ordinal, Stage stage) throws IOException {
    if (!traces.isEmpty()) {
      rename(name + place(unit, ordinal, stage));
    }
  }

  /** Records that the attempt is at no instance. */
  void leave() throws IOException {
    rename(name);
  }

  @Override
  public void close() throws IOException {
    trace.delete();
  }

  private void rename(String next) throws IOException {
    if (!trace.fileName().equals(next)) {
      trace.moveTo(folder.child(next));
      trace = folder.child(next);
    }
  }

  private long deaths(int unit, long ordinal, Stage stage) {
    String place = place(unit, ordinal, stage);
    return traces.stream()
        .filter(other -> other.startsWith(session) && other.endsWith(place))
        .count();
  }

  private static String place(int unit, long ordinal, Stage stage) {
    return "@" + unit + "." + ordinal + "." + stage;
  }

  private static Location folder(OutputFolder output, int batch) {
    return output.work().child(FOLDER).child(Integer.toString(batch));
  }
}
