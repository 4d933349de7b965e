package org.qsdp.job.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.qsdp.job.testing.DuckDb;

/** Tries what one page shows, in a folder that looks like the checkout. */
final class Trial {
  private static final Pattern CLASS = Pattern.compile("(?m)^(?:public |final )*class (\\w+)");
  private static final String JAR = Page.ROOT.resolve("job/target/qsdp.jar").toString();

  /** The page's mvn would run these tests again. */
  private static final String SHELL_PRELUDE = "set -eo pipefail; mvn() { :; }\n";

  private static final String PROGRAM =
      """
      import java.util.*;
      import org.qsdp.*;
      import org.qsdp.problem.*;
      %s
      public class Statements {
        public static void main(String[] args) throws Exception {
      %s
        }
      }
      """;

  private final Path folder;

  Trial(Path folder) throws IOException {
    this.folder = folder;
    for (String name : List.of("conf", "examples")) {
      Files.createSymbolicLink(folder.resolve(name), Page.ROOT.resolve(name));
    }
    Path submit =
        Files.writeString(
            folder.resolve("submit.sh"), "#!/bin/sh\nexec \"$CHECKOUT/submit.sh\" \"$@\"\n");
    assertThat(submit.toFile().setExecutable(true)).isTrue();
  }

  void shell(String script) throws IOException, InterruptedException {
    run(script, "bash", "-c", SHELL_PRELUDE + script);
  }

  void sql(String query) {
    assertThat(DuckDb.run("SET file_search_path = " + DuckDb.quote(folder), query))
        .as("the rows of %s", query)
        .isNotEmpty();
  }

  /** Compiles each class on its own, and runs all the other blocks as one method. */
  void java(List<String> blocks) throws IOException, InterruptedException {
    List<String> lines = new ArrayList<>();
    for (String block : blocks) {
      Matcher declared = CLASS.matcher(block);
      if (declared.find()) {
        compile(declared.group(1), block);
      } else {
        lines.addAll(block.lines().toList());
      }
    }
    if (!lines.isEmpty()) {
      Map<Boolean, String> isImport =
          lines.stream()
              .collect(
                  Collectors.partitioningBy(
                      line -> line.startsWith("import "), Collectors.joining("\n")));
      String program = PROGRAM.formatted(isImport.get(true), isImport.get(false));
      compile("Statements", program);
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      run(program, java, "-ea", "-cp", JAR + File.pathSeparator + folder, "Statements");
    }
  }

  private void compile(String name, String source) throws IOException {
    Path file = Files.writeString(folder.resolve(name + ".java"), source);
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int code =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                JAR,
                file.toString());
    assertThat(code).as("%s", errors.toString(StandardCharsets.UTF_8)).isZero();
  }

  private void run(String shown, String... command) throws IOException, InterruptedException {
    Path log = folder.resolve(".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("CHECKOUT", Page.ROOT.toString());
    builder.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    Process process = builder.start();
    try {
      process.getOutputStream().close();
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("%s ends", shown).isTrue();
      String printed = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      assertThat(process.exitValue())
          .as("the exit code of%n%s%nwhich printed%n%s", shown, printed)
          .isZero();
    } finally {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
  }
}
