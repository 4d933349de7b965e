package org.qsdp.job.yarn;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;
import org.qsdp.job.testing.Program;

/**
 * A resource manager and a node manager, as processes on loopback. The node has room for an
 * application master and one executor of Spark's default size, and enforces their memory limits.
 */
final class Yarn implements AutoCloseable {
  private static final String CLUSTER =
      """
      yarn.resourcemanager.hostname=127.0.0.1
      yarn.resourcemanager.scheduler.monitor.enable=true
      yarn.resourcemanager.monitor.capacity.preemption.monitoring_interval=300
      yarn.resourcemanager.monitor.capacity.preemption.max_wait_before_kill=0
      yarn.resourcemanager.monitor.capacity.preemption.total_preemption_per_round=1
      yarn.resourcemanager.monitor.capacity.preemption.natural_termination_factor=1
      yarn.resourcemanager.nodemanagers.heartbeat-interval-ms=200
      yarn.scheduler.minimum-allocation-mb=128
      yarn.nodemanager.hostname=127.0.0.1
      yarn.nodemanager.resource.memory-mb=2560
      yarn.nodemanager.vmem-check-enabled=false
      yarn.nodemanager.disk-health-checker.max-disk-utilization-per-disk-percentage=100
      """;

  private static final String QUEUES =
      """
      yarn.scheduler.capacity.maximum-am-resource-percent=1
      yarn.scheduler.capacity.root.queues=default,urgent
      yarn.scheduler.capacity.root.default.capacity=40
      yarn.scheduler.capacity.root.default.user-limit-factor=10
      yarn.scheduler.capacity.root.urgent.capacity=60
      """;

  private static final List<String> ADDRESSES =
      List.of(
          "resourcemanager.address",
          "resourcemanager.scheduler.address",
          "resourcemanager.resource-tracker.address",
          "resourcemanager.admin.address",
          "resourcemanager.webapp.address",
          "nodemanager.address",
          "nodemanager.localizer.address",
          "nodemanager.webapp.address");

  private final Path folder;
  private final Path conf;
  private final List<Program> daemons = new ArrayList<>();
  private final YarnClient client = YarnClient.createYarnClient();

  Yarn(Path folder) throws IOException {
    this.folder = folder;
    conf = Files.createDirectories(folder.resolve("conf"));
    Configuration site = parse(CLUSTER);
    site.set("yarn.nodemanager.local-dirs", folder.resolve("local").toString());
    site.set("yarn.nodemanager.log-dirs", folder.resolve("logs").toString());
    site.set("hadoop.tmp.dir", folder.resolve("tmp").toString());
    // Variables that choose OpenBLAS's kernels decide the last bits of a solution.
    Stream<String> kernels =
        System.getenv().keySet().stream().filter(name -> name.startsWith("OPENBLAS_"));
    site.set(
        "yarn.nodemanager.env-whitelist",
        Stream.concat(Stream.of("JAVA_HOME", "PATH", "LANG"), kernels)
            .collect(Collectors.joining(",")));
    setFreePorts(site);
    write(site, "yarn-site.xml");
    write(parse(QUEUES), "capacity-scheduler.xml");
    Files.writeString(
        Files.createDirectories(folder.resolve("daemon")).resolve("log4j2.properties"),
        Files.readString(Program.ROOT.resolve("conf/log4j2.properties"))
            .replace("= warn", "= info")
            .replace("Exceptions = false", "Exceptions = true"));
    try {
      daemon("resourcemanager.ResourceManager").await("(Transitioned to active state)");
      daemon("nodemanager.NodeManager").await("(Registered with ResourceManager)");
      Configuration settings = new YarnConfiguration();
      site.forEach(entry -> settings.set(entry.getKey(), entry.getValue()));
      client.init(settings);
      client.start();
    } catch (IOException | AssertionError failure) {
      close();
      throw failure;
    }
  }

  /** Runs plain spark-submit, with one executor. A setting is key=value. */
  Program submit(String version, String mode, List<String> settings, Object... arguments)
      throws IOException {
    Path home = sparkHome(version);
    Stream<String> common =
        Stream.of(
            "spark.ui.enabled=false",
            "spark.yarn.jars=local:" + home + "/jars/*",
            "spark.yarn.stagingDir=" + staging().toUri(),
            "spark.yarn.report.interval=200ms",
            "spark.yarn.scheduler.heartbeat.interval-ms=300",
            "spark.yarn.appMasterEnv.SPARK_LOCAL_IP=127.0.0.1",
            "spark.executorEnv.SPARK_LOCAL_IP=127.0.0.1",
            "spark.executor.instances=1",
            "spark.driver.memory=512m",
            "spark.yarn.am.extraJavaOptions=" + Program.QUICK_JVM,
            "spark.driver.extraJavaOptions=" + Program.QUICK_JVM,
            "spark.executor.extraJavaOptions=" + Program.QUICK_JVM,
            "spark.driver.extraClassPath=" + Program.TEST_CLASSES,
            "spark.executor.extraClassPath=" + Program.TEST_CLASSES,
            "spark.hadoop.fs.faulty.impl=org.qsdp.job.testing.FaultyFileSystem");
    return Program.start(
        folder,
        Map.of("HADOOP_CONF_DIR", conf.toString(), "SPARK_SUBMIT_OPTS", Program.QUICK_JVM),
        home.resolve("bin/spark-submit"),
        List.of("--master", "yarn", "--deploy-mode", mode),
        Stream.concat(common, settings.stream())
            .flatMap(each -> Stream.of("--conf", each))
            .toList(),
        Program.JAR,
        List.of(arguments));
  }

  YarnClient client() {
    return client;
  }

  /** Where spark-submit puts each application's jars. */
  Path staging() {
    return folder.resolve("staging");
  }

  /** The last application that Spark submitted. */
  ApplicationReport latest() throws IOException {
    try {
      return client.getApplications().stream()
          .filter(report -> report.getApplicationType().equals("SPARK"))
          .max(Comparator.comparing(ApplicationReport::getApplicationId))
          .orElseThrow();
    } catch (YarnException failure) {
      throw new IOException(failure);
    }
  }

  /** What the containers of that application have printed. */
  String logs() throws IOException {
    StringBuilder text = new StringBuilder();
    try (Stream<Path> all = Files.walk(folder.resolve("logs/" + latest().getApplicationId()))) {
      for (Path log : all.filter(file -> file.toString().matches(".*/std(out|err)")).toList()) {
        text.append(Files.readString(log));
      }
    }
    return text.toString();
  }

  @Override
  public void close() {
    client.stop();
    daemons.forEach(Program::close);
  }

  private Path sparkHome(String version) throws IOException {
    Path script = Program.ROOT.resolve("job/spark/home.sh");
    String log = Program.start(folder, Map.of(), script, version, "yarn").expect(0).log();
    return Path.of(log.substring(log.lastIndexOf(Program.ROOT.toRealPath().toString())).strip());
  }

  private Program daemon(String name) throws IOException {
    String classPath =
        String.join(
            File.pathSeparator,
            conf.toString(),
            folder.resolve("daemon").toString(),
            System.getProperty("java.class.path"));
    Program daemon =
        Program.start(
            folder,
            Map.of("CLASSPATH", classPath, "JAVA_HOME", System.getProperty("java.home")),
            Program.JAVA,
            List.of(Program.QUICK_JVM.split(" ")),
            List.of("-Xmx256m", "--add-opens=java.base/java.lang=ALL-UNNAMED"),
            "org.apache.hadoop.yarn.server." + name);
    daemons.add(daemon);
    return daemon;
  }

  private static void setFreePorts(Configuration site) throws IOException {
    List<ServerSocket> taken = new ArrayList<>();
    for (String address : ADDRESSES) {
      ServerSocket free = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
      taken.add(free);
      site.set("yarn." + address, "127.0.0.1:" + free.getLocalPort());
    }
    for (ServerSocket socket : taken) {
      socket.close();
    }
  }

  private static Configuration parse(String lines) {
    Configuration settings = new Configuration(false);
    lines.lines().map(line -> line.split("=", 2)).forEach(pair -> settings.set(pair[0], pair[1]));
    return settings;
  }

  private void write(Configuration settings, String name) throws IOException {
    try (OutputStream out = Files.newOutputStream(conf.resolve(name))) {
      settings.writeXml(out);
    }
  }
}
