package org.qsdp.linalg.loader;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenBlasLoaderTest {
  /** A library names the symbol versions that it needs in a table before its code. */
  private static final int HEAD_BYTES = 4 << 20;

  private static final Pattern VERSION = Pattern.compile("\0GLIBC_2\\.(\\d+)");

  @ParameterizedTest
  @CsvSource({
    "openblas, linux-x86_64",
    "openblas, linux-arm64",
    "javacpp, linux-x86_64",
    "javacpp, linux-arm64"
  })
  void noBundledLibraryNeedsMoreThanGlibc229(String name, String platform) throws IOException {
    URL url = getClass().getResource("/org/bytedeco/%s/%s/libjni%1$s.so".formatted(name, platform));
    JarFile jar = ((JarURLConnection) url.openConnection()).getJarFile();

    for (JarEntry entry : Collections.list(jar.entries())) {
      if (entry.getName().matches(".*/" + platform + "/lib[^/]*\\.so[.\\d]*")) {
        try (InputStream in = jar.getInputStream(entry)) {
          String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
          assertThat(VERSION.matcher(head).results().map(found -> Integer.valueOf(found.group(1))))
              .as(entry.getName())
              .isNotEmpty()
              .allMatch(minor -> minor <= 29);
        }
      }
    }
  }

  @Test
  void theFirstUsableFolderGetsAPrivateOne(@TempDir Path refused, @TempDir Path usable) {
    List<String> parents =
        List.of(refused.toString(), usable.resolve("absent").toString(), usable.toString());

    Path chosen = UnpackFolder.privateFolder(parents, each -> !each.equals(refused)).orElseThrow();

    assertThat(chosen).hasParentRaw(usable).isEmptyDirectory();
  }
}
