package org.qsdp.job.worker;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Tells a parent process which instance its child JVM was at when it died. The child keeps its
 * position in a local file, so the journal makes no request of the output's file system.
 */
final class Journal implements Closeable {
  /** The journal of an attempt that no parent watches. It records nothing. */
  static final Journal NONE = new Journal(null, List.of());

  private static final int POSITION_BYTES = Integer.BYTES + Long.BYTES + 1;
  private static final List<Approach> APPROACHES = List.of(Approach.values());

  /** How an instance is approached. A failure in one way leads to a later one. */
  enum Approach {
    /** Solve it beside other tasks. */
    SHARED,
    /** Solve it with nothing else running, so that a failure is its own doing. */
    ALONE,
    /** Read just its id, for a row that says what happened. */
    NAME,
    /** Do not touch the rest of its unit. */
    ABANDON
  }

  /** An instance, by its place in a unit of work, and what was being done with it. */
  record Step(int unit, long ordinal, Approach approach) implements Serializable {}

  /** The end of a child JVM, which is held against the instance that it was at. */
  record Death(Step step, int exitCode) implements Serializable {}

  private final @Nullable RandomAccessFile file;
  private final List<Death> deaths;

  private Journal(@Nullable RandomAccessFile file, List<Death> deaths) {
    this.file = file;
    this.deaths = deaths;
  }

  /** Begins a child's journal in an empty file, given the deaths of earlier children, in order. */
  static Journal begin(Path file, List<Death> deaths) throws IOException {
    return new Journal(new RandomAccessFile(file.toFile(), "rw"), deaths);
  }

  /** The step that a child had reached, if it was at an instance. */
  static Optional<Step> lastStep(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    return bytes.remaining() < POSITION_BYTES
        ? Optional.empty()
        : Optional.of(new Step(bytes.getInt(), bytes.getLong(), APPROACHES.get(bytes.get())));
  }

  /** The latest death at this instance. */
  Optional<Death> death(int unit, long ordinal) {
    return deaths.stream()
        .filter(death -> death.step.unit == unit && death.step.ordinal == ordinal)
        .reduce((earlier, later) -> later);
  }

  /** Records that the attempt has reached this step. */
  void enter(Step step) throws IOException {
    if (file != null) {
      ByteBuffer bytes = ByteBuffer.allocate(POSITION_BYTES);
      bytes.putInt(step.unit).putLong(step.ordinal).put((byte) APPROACHES.indexOf(step.approach));
      file.seek(0);
      file.write(bytes.array());
    }
  }

  /** Records that the attempt is at no instance. */
  void leave() throws IOException {
    if (file != null) {
      file.setLength(0);
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
