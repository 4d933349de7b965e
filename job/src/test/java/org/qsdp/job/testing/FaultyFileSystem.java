package org.qsdp.job.testing;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * The local disk under the scheme {@code faulty:}, with faults that a test sets by leaving files
 * beside their targets, so that they reach any process. Hadoop finds it through core-site.xml. The
 * driver's planning is spared.
 */
public final class FaultyFileSystem extends RawLocalFileSystem {
  /** What happens to a task that opens a file. */
  public enum Fault {
    /** Its JVM halts, every time. */
    HALT,
    /** The first task to come waits until the fault is lifted, and leaves its process id. */
    HOLD,
    /** It fails the first time. */
    FAIL_ONCE,
    /** It fails until the fault is lifted. */
    FAIL,
    /** It finds the file forbidden. */
    FORBID,
    /** It meets an unchecked exception, as if from a bug. */
    THROW,
    /** It runs out of heap, every time. */
    EXHAUST,
    /** Set on any file: it cannot be renamed. */
    STUCK,
    /** Set on any file: a rename moves it, and then says that it failed. */
    UNANSWERED,
    /**
     * Set on an output folder: once two result files are in place, writes fail as on a full disk.
     */
    FULL;

    public void set(Path target) throws IOException {
      Files.createFile(flag(target));
    }

    public void lift(Path target) throws IOException {
      Files.delete(flag(target));
    }

    public boolean isSet(Path target) {
      return Files.exists(flag(target));
    }

    private Path flag(Path target) {
      return target.resolveSibling("_" + target.getFileName() + "." + this);
    }
  }

  public static String uri(Path path) {
    return "faulty:" + path.toAbsolutePath();
  }

  /** Waits until a task is held at the file, and returns its process. */
  public static ProcessHandle awaitHeld(Path target) throws IOException {
    Patience.until(
        "a task to reach " + target,
        () -> Files.exists(held(target)) && Files.size(held(target)) > 0);
    return ProcessHandle.of(Long.parseLong(Files.readString(held(target)))).orElseThrow();
  }

  /** Makes the next task to come wait as well. */
  public static void holdNext(Path target) throws IOException {
    Files.delete(held(target));
  }

  @Override
  public URI getUri() {
    return URI.create("faulty:///");
  }

  @Override
  public String getScheme() {
    return "faulty";
  }

  @Override
  public FSDataInputStream open(org.apache.hadoop.fs.Path path, int bufferSize) throws IOException {
    if (!Thread.currentThread().getName().startsWith("pool-")) {
      inflict(pathToFile(path).toPath());
    }
    return super.open(path, bufferSize);
  }

  @Override
  public FSDataOutputStream create(
      org.apache.hadoop.fs.Path path,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    Path file = pathToFile(path).toPath();
    Files.createDirectories(file.getParent());
    OutputStream out = new FileOutputStream(file.toFile());
    Path output = file.getParent().getParent().getParent();
    if (file.getParent().getFileName().toString().startsWith("session-")
        && Fault.FULL.isSet(output)
        && output.resolve("results").toFile().list().length >= 2) {
      out = new FullDisk(out);
    }
    return new FSDataOutputStream(new BufferedOutputStream(out), null);
  }

  @Override
  public FSDataOutputStream create(
      org.apache.hadoop.fs.Path path,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    return create(path, null, overwrite, bufferSize, replication, blockSize, progress);
  }

  /** Renames as HDFS, ABFS and GCS do: not onto a file that exists. */
  @Override
  public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
      throws IOException {
    Path source = pathToFile(from).toPath();
    return !Fault.STUCK.isSet(source)
        && !exists(to)
        && super.rename(from, to)
        && !Fault.UNANSWERED.isSet(source);
  }

  private static void inflict(Path file) throws IOException {
    if (Fault.HALT.isSet(file)) {
      Runtime.getRuntime().halt(134);
    }
    if (Fault.HOLD.isSet(file) && held(file).toFile().createNewFile()) {
      Files.writeString(held(file), Long.toString(ProcessHandle.current().pid()));
      Patience.until("the hold to be lifted", () -> Files.notExists(Fault.HOLD.flag(file)));
    }
    if (Files.deleteIfExists(Fault.FAIL_ONCE.flag(file)) || Fault.FAIL.isSet(file)) {
      throw new IOException("Connection reset");
    }
    if (Fault.FORBID.isSet(file)) {
      throw new org.apache.hadoop.security.AccessControlException("Permission denied");
    }
    if (Fault.THROW.isSet(file)) {
      throw new IllegalStateException("A planted bug");
    }
    if (Fault.EXHAUST.isSet(file)) {
      throw new OutOfMemoryError("Java heap space");
    }
  }

  private static Path held(Path target) {
    return target.resolveSibling("_" + target.getFileName() + ".held");
  }

  /** Takes the first bytes of a file, and no more. */
  private static final class FullDisk extends FilterOutputStream {
    FullDisk(OutputStream out) {
      super(out);
    }

    @Override
    public void write(byte[] bytes, int from, int length) throws IOException {
      out.write(bytes, from, Math.min(length, 100));
      throw new IOException("No space left on device");
    }
  }
}
