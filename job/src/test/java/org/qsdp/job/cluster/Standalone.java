package org.qsdp.job.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.qsdp.job.testing.Program;

/** A standalone master and two workers of one core each, as processes on loopback. */
final class Standalone implements AutoCloseable {
  private final Path folder;
  private final Path home;
  private final List<Program> daemons = new ArrayList<>();
  private final String url;

  Standalone(Path folder, String version) throws IOException {
    this.folder = Files.createDirectories(folder);
    home = Program.sparkHome(folder, version);
    Path conf = Files.createDirectories(folder.resolve("conf"));
    Files.writeString(conf.resolve("spark-defaults.conf"), "spark.master.rest.enabled false\n");
    try {
      url =
          daemon("master.Master", "127.0.0.1", "--port", 0)
              .await("Starting Spark master at (spark://\\S+)");
      // Two addresses, because Spark puts no speculative task on the host of its twin.
      for (String host : List.of("127.0.0.1", "127.0.0.2")) {
        daemon(
            "worker.Worker",
            host,
            "--cores",
            1,
            "--memory",
            "2g",
            "--work-dir",
            folder.resolve(host),
            url);
      }
      for (Program worker : daemons.subList(1, 3)) {
        worker.await("(Successfully registered)");
      }
    } catch (IOException | AssertionError failure) {
      close();
      throw failure;
    }
  }

  /** Runs plain spark-submit. A setting is key=value, or an option of its own. */
  Program submit(List<String> settings, Object... arguments) throws IOException {
    Properties shipped = new Properties();
    try (InputStream in = Files.newInputStream(Program.ROOT.resolve("conf/standalone.conf"))) {
      shipped.load(in);
    }
    Stream<String> common =
        Stream.of(
            "spark.ui.enabled=false",
            "spark.driver.memory=512m",
            "spark.executor.memory=512m",
            "spark.driver.extraJavaOptions="
                + Program.QUICK_JVM
                + " "
                + shipped.getProperty("spark.driver.extraJavaOptions"),
            "spark.executor.extraJavaOptions=" + Program.QUICK_JVM,
            "spark.driver.extraClassPath=" + Program.TEST_CLASSES,
            "spark.executor.extraClassPath=" + Program.TEST_CLASSES);
    List<String> options =
        Stream.concat(common, settings.stream())
            .flatMap(
                setting ->
                    setting.startsWith("--") ? Stream.of(setting) : Stream.of("--conf", setting))
            .toList();
    return Program.start(
        folder,
        Map.of(),
        home.resolve("bin/spark-submit"),
        "--master",
        url,
        options,
        Program.JAR,
        List.of(arguments));
  }

  /** The driver that a worker runs, in cluster deploy mode. */
  ProcessHandle driver() throws IOException {
    for (ProcessHandle process : daemons.stream().flatMap(Program::descendants).toList()) {
      // The handle's own command line is cut short.
      if (Files.readString(Path.of("/proc", "" + process.pid(), "cmdline"))
          .contains("DriverWrapper")) {
        return process;
      }
    }
    throw new AssertionError("No worker runs a driver.");
  }

  @Override
  public void close() {
    daemons.forEach(Program::close);
  }

  /** With a configuration folder of its own it logs at INFO, which tells when it is ready. */
  private Program daemon(String name, String host, Object... arguments) throws IOException {
    Map<String, String> environment =
        Map.of(
            "SPARK_LOCAL_IP",
            host,
            "SPARK_CONF_DIR",
            folder.resolve("conf").toString(),
            "SPARK_DAEMON_JAVA_OPTS",
            Program.QUICK_JVM,
            "SPARK_DAEMON_MEMORY",
            "256m");
    Program daemon =
        Program.start(
            folder,
            environment,
            home.resolve("bin/spark-class"),
            "org.apache.spark.deploy." + name,
            "--host",
            host,
            "--webui-port",
            0,
            List.of(arguments));
    daemons.add(daemon);
    return daemon;
  }
}
