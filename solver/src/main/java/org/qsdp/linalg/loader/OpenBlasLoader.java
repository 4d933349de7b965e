package org.qsdp.linalg.loader;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas;

/** Loads OpenBLAS into the process. */
public final class OpenBlasLoader {
  private OpenBlasLoader() {}

  /** Loads the library, with one thread. If it cannot, returns the cause in whole sentences. */
  public static Optional<String> load() {
    try {
      UnpackFolder.choose();
      Loader.load(openblas.class);
      openblas.blas_set_num_threads(1);
      return Optional.empty();
    } catch (LinkageError | RuntimeException failure) {
      return Optional.of("OpenBLAS cannot load here: " + cause(failure));
    }
  }

  private static String cause(Throwable failure) {
    String platform = Loader.getPlatform();
    if (!isBundled(platform)) {
      return "the class path has no build of it for " + platform + ".";
    }
    String advice = " Name another folder with -D" + UnpackFolder.PROPERTY + "=FOLDER.";
    try {
      Path folder = Loader.getCacheDir().toPath();
      if (platform.startsWith("linux") && !UnpackFolder.allowsPrograms(folder)) {
        return "it is unpacked in " + folder + ", which is mounted noexec or is full." + advice;
      }
    } catch (IOException none) {
      return "there is no writable folder to unpack it in." + advice;
    }
    // JavaCPP's last resort is java.library.path, so its own message always blames that.
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String words = root.toString();
    return words + (words.contains("GLIBC_") ? ". It needs glibc 2.29 or later." : ".");
  }

  private static boolean isBundled(String platform) {
    String library =
        "/org/bytedeco/openblas/" + platform + "/" + System.mapLibraryName("jniopenblas");
    return OpenBlasLoader.class.getResource(library) != null;
  }
}
