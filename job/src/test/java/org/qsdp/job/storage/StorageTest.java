package org.qsdp.job.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.qsdp.job.testing.FaultyFileSystem;
import org.qsdp.job.testing.FaultyFileSystem.Fault;

/** The file systems that need no server. */
class StorageTest {
  private static final Map<String, String> VARIABLES =
      Map.of(
          "AWS_ACCESS_KEY_ID", "key",
          "AWS_SECRET_ACCESS_KEY", "secret",
          "AWS_SESSION_TOKEN", "token",
          "AWS_REGION", "region");

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> theLocalDiskKeepsTheContract() {
    return StorageContract.clauses(Map.of(), folder.toString());
  }

  /** As ABFS and GCS do. */
  @TestFactory
  Stream<DynamicTest> soDoesOneThatRenamesOntoNoFile() {
    return StorageContract.clauses(Map.of(), FaultyFileSystem.uri(folder));
  }

  @Test
  void aRenameThatIsRefusedLeavesTheOldFileInPlace() throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "old");
    Fault.STUCK.set(folder.resolve("staged"));
    Location root = Storage.of(Map.of()).at(FaultyFileSystem.uri(folder));

    assertThatIOException()
        .isThrownBy(() -> root.child("f").write(out -> out.write(1), root.child("staged")));

    assertThat(file).hasContent("old");
    assertThat(root.list()).map(Entry::fileName).containsExactly("_staged.STUCK", "f");
  }

  @Test
  void aRenameWhoseAnswerWasLostCounts() throws IOException {
    Path file = Files.writeString(folder.resolve("f"), "old");
    Fault.UNANSWERED.set(file);
    Location root = Storage.of(Map.of()).at(FaultyFileSystem.uri(folder));

    root.child("f").write(out -> out.write('n'), root.child("staged"));

    assertThat(file).hasContent("n");
    assertThat(root.list()).map(Entry::fileName).containsExactly("_f.UNANSWERED", "f");
  }

  @Test
  void awsVariablesBecomeSettings() {
    assertThat(S3Settings.withVariables(Map.of(), VARIABLES))
        .isEqualTo(
            Map.of(
                "fs.s3a.access.key", "key",
                "fs.s3a.secret.key", "secret",
                "fs.s3a.session.token", "token"));
  }

  @Test
  void keysThatWereGivenAreNotMixedWithVariables() {
    Map<String, String> given = Map.of("fs.s3a.access.key", "mine", "fs.s3a.secret.key", "also");
    assertThat(S3Settings.withVariables(given, VARIABLES)).isEqualTo(given);
  }

  @Test
  void aMissingConnectorIsNamed() {
    Storage storage = Storage.of(Map.of("fs.s3a.impl", "absent.S3AFileSystem"));
    assertThatThrownBy(() -> storage.at("s3a://bucket/in"))
        .hasMessageContaining("--packages org.apache.hadoop:hadoop-aws:3.");
    assertThatThrownBy(() -> storage.at("s3://bucket/in")).hasMessageContaining("s3a://");
  }

  @Test
  void a403ThatBlamesTheKeysIsNotHeldAgainstTheFile() {
    assertThat(ReadRetries.isLasting(new AccessDeniedException("f", null, "AccessDenied")))
        .isTrue();
    assertThat(ReadRetries.isLasting(new AccessDeniedException("f", null, "InvalidAccessKeyId")))
        .isFalse();
  }
}
