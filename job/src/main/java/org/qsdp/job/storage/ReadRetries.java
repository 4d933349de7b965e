package org.qsdp.job.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import org.apache.hadoop.security.AccessControlException;

/** The patience of one read with a file system that fails. */
public final class ReadRetries {
  private static final long[] PAUSE_MILLIS = {100, 400, 1500};

  private int failures;

  /** A read that can be repeated. */
  @FunctionalInterface
  public interface Read<T> {
    T run() throws IOException;
  }

  /** Repeats the read until it succeeds or patience runs out. */
  public static <T> T run(Read<T> read) throws IOException {
    ReadRetries retries = new ReadRetries();
    while (true) {
      try {
        return read.run();
      } catch (IOException failure) {
        retries.pauseOrThrow(failure);
      }
    }
  }

  /** Whether the failure belongs to the file, which is missing or forbidden, and will not pass. */
  public static boolean isLasting(IOException failure) {
    return failure instanceof FileNotFoundException
        || failure instanceof NoSuchFileException
        || failure instanceof AccessDeniedException
        || failure instanceof AccessControlException;
  }

  /** Waits before the next try, or throws the failure if there is to be none. */
  public void pauseOrThrow(IOException failure) throws IOException {
    if (failures >= (isLasting(failure) ? 2 : PAUSE_MILLIS.length)) {
      throw failure;
    }
    try {
      Thread.sleep(PAUSE_MILLIS[failures++]);
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      throw failure;
    }
  }
}
