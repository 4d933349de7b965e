package org.qsdp.job.export;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileNamesTest {
  @ParameterizedTest
  @CsvSource({
    "firm@2025-06-30, firm@2025-06-30",
    "book#Sheet 2, book#Sheet 2",
    "Zürich, Zürich",
    "emea/risk.2024, emea_risk.2024",
    "../../up, up",
    "C:\\temp, C__temp",
    "-rf, rf",
    ".., id",
    "NUL, NUL_",
    "com1.x, com1_.x"
  })
  void keepsAnIdAsFarAsItIsSafe(String id, String name) {
    assertThat(FileNames.of(List.of(id), UTF_8)).containsEntry(id, name);
  }

  @Test
  void spellsOutWhatTheLocaleCannotName() {
    assertThat(FileNames.of(List.of("Zürich"), US_ASCII)).containsValue("Zu00fcrich");
  }

  @Test
  void theIdThatNeedsNoChangeKeepsItsName() {
    Map<String, String> names = FileNames.of(List.of("a/b", "a_b"), UTF_8);
    assertThat(names).containsEntry("a_b", "a_b");
    assertThat(names.get("a/b")).startsWith("a_b~");
  }

  @Property(tries = 200, seed = "1")
  void namesAreSafeAndDifferOnAnyDisk(@ForAll("ids") Set<String> ids) {
    Map<String, String> names = FileNames.of(ids, UTF_8);
    assertThat(names.keySet()).isEqualTo(ids);
    assertThat(names.values())
        .allMatch(name -> name.matches("[^._ -][^/\\\\:*?\"<>|\\p{Cc}]*") && !name.contains("/"))
        .allMatch(name -> (name + ".xlsx").getBytes(UTF_8).length <= 255)
        .map(name -> Normalizer.normalize(name, Normalizer.Form.NFC).toUpperCase(Locale.ROOT))
        .doesNotHaveDuplicates();
  }

  @Provide
  Arbitrary<Set<String>> ids() {
    return Arbitraries.of(
            "a",
            "A",
            "Aa",
            "BB",
            "/",
            "\\",
            "..",
            "_",
            "~",
            ":",
            "\n",
            "é",
            "e\u0301",
            "ß",
            "SS",
            "語".repeat(90))
        .list()
        .ofMaxSize(3)
        .map(parts -> String.join("", parts))
        .set()
        .ofMaxSize(60);
  }
}
