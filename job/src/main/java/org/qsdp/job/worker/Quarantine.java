package org.qsdp.job.worker;

import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.qsdp.job.ExitCode;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.plan.Batch;

/**
 * Solves a suspect batch in child JVMs. In local mode a task that dies takes the driver with it, so
 * this is the only way to learn which instance kills, and to live to write its row.
 */
final class Quarantine {
  /** JVM options that only one process can use. */
  private static final Pattern EXCLUSIVE =
      Pattern.compile(
          "-agentlib:jdwp|-Xrunjdwp|-Dcom\\.sun\\.management|-XX:ArchiveClassesAtExit|-Xms");

  /** What a child reads from its standard input. */
  record Order(Assignment assignment, MemoryBudget budget, Batch batch) implements Serializable {}

  private Quarantine() {}

  /** Starts one child after another, until one finishes or dies without blaming an instance. */
  static void solve(Order order, OutputFolder output) throws IOException {
    int batch = order.batch.number();
    long deaths = -1;
    while (!output.part(batch).exists() && deaths < Journal.deaths(output, Set.of(batch))) {
      deaths = Journal.deaths(output, Set.of(batch));
      runChild(order);
    }
  }

  /** The child. */
  public static void main(String[] arguments) throws IOException, ClassNotFoundException {
    Order order = (Order) new ObjectInputStream(System.in).readObject();
    Thread watcher = new Thread(Quarantine::dieWithParent, "parent-watcher");
    watcher.setDaemon(true);
    watcher.start();
    new Worker(order.assignment, order.budget)
        .solveHere(order.batch, () -> false, new Worker.Tally());
  }

  private static void runChild(Order order) throws IOException {
    ProcessBuilder builder =
        new ProcessBuilder(command())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    builder.environment().put("CLASSPATH", classPath());
    Process child = builder.start();
    try (ObjectOutputStream out = new ObjectOutputStream(child.getOutputStream())) {
      out.writeObject(order);
      out.flush();
      child.waitFor();
    } catch (IOException ignored) {
      // The child never took its order. The caller sees no progress, and solves the batch itself.
    } catch (InterruptedException interrupt) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("The task was interrupted.");
    } finally {
      child.destroyForcibly();
    }
  }

  /** The parent holds the pipe open for as long as it lives. */
  private static void dieWithParent() {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
    } catch (IOException ignored) {
      // A broken pipe says the same as a closed one.
    }
    Runtime.getRuntime().halt(ExitCode.UNFINISHED);
  }

  private static List<String> command() {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> !EXCLUSIVE.matcher(option).lookingAt())
        .forEach(command::add);
    command.add(Quarantine.class.getName());
    return command;
  }

  /** The JVM's own class path, and the jars that spark-submit added. */
  private static String classPath() {
    Set<String> entries = new LinkedHashSet<>(List.of(System.getProperty("java.class.path")));
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    for (; loader != null; loader = loader.getParent()) {
      if (loader instanceof URLClassLoader jars) {
        Arrays.stream(jars.getURLs())
            .filter(url -> url.getProtocol().equals("file"))
            .forEach(
                url ->
                    entries.add(
                        new File(URI.create(url.toString().replace(" ", "%20"))).getPath()));
      }
    }
    return String.join(File.pathSeparator, entries);
  }
}
