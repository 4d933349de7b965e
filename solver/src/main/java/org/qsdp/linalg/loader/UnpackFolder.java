package org.qsdp.linalg.loader;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.bytedeco.javacpp.Loader;

/**
 * Chooses where native libraries are unpacked. JavaCPP takes the first folder that it can write in,
 * but Linux loads no library from a file system that is mounted noexec.
 */
final class UnpackFolder {
  /** The system property by which JavaCPP is told the folder. It reads a second spelling too. */
  static final String PROPERTY = "org.bytedeco.javacpp.cachedir";

  private static final String SECOND_PROPERTY = "org.bytedeco.javacpp.cacheDir";

  private UnpackFolder() {}

  /** Leaves the choice to the user or to JavaCPP, unless the home folder will not do. */
  static void choose() {
    if (!Loader.getPlatform().startsWith("linux")
        || System.getProperty(PROPERTY, System.getProperty(SECOND_PROPERTY)) != null
        || homeWillDo()) {
      return;
    }
    // In a YARN or Kubernetes container, the working folder is the container's own.
    List<String> parents =
        List.of(System.getProperty("java.io.tmpdir"), "/var/tmp", "/dev/shm", ".");
    privateFolder(parents, UnpackFolder::allowsPrograms)
        .ifPresent(
            folder -> {
              System.setProperty(PROPERTY, folder.toString());
              Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(folder)));
            });
  }

  /** A new folder that no other user can write in, below the first of these that is usable. */
  static Optional<Path> privateFolder(List<String> parents, Predicate<Path> usable) {
    for (String parent : parents) {
      try {
        if (usable.test(Path.of(parent))) {
          return Optional.of(Files.createTempDirectory(Path.of(parent), "qsdp-").toAbsolutePath());
        }
      } catch (IOException | InvalidPathException unusable) {
        // The next may do. If none does, the failure to load names the folder that was tried.
      }
    }
    return Optional.empty();
  }

  /** Whether a file can be written in the folder and then run. */
  static boolean allowsPrograms(Path folder) {
    try {
      Path probe = Files.createTempFile(folder, ".qsdp-", null);
      try {
        return probe.toFile().setExecutable(true) && Files.isExecutable(probe);
      } finally {
        Files.delete(probe);
      }
    } catch (IOException unwritable) {
      return false;
    }
  }

  private static boolean homeWillDo() {
    File cache = new File(System.getProperty("user.home"), ".javacpp/cache");
    // Java gives "?" as the home of a user who has none.
    if (!cache.isAbsolute() || !(cache.mkdirs() || cache.isDirectory())) {
      return false;
    }
    try {
      return allowsPrograms(cache.toPath());
    } catch (InvalidPathException unspeakable) {
      return false;
    }
  }

  private static void delete(Path folder) {
    try {
      Loader.deleteDirectory(folder.toFile());
    } catch (IOException ignored) {
      // It is a temporary folder, and the JVM is ending.
    }
  }
}
