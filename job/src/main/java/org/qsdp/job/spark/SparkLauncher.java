package org.qsdp.job.spark;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.KryoSerializer;
import org.qsdp.job.UsageException;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.plan.Workload;
import org.qsdp.job.run.Cluster;
import org.qsdp.job.storage.Failures;
import org.qsdp.job.storage.Location;
import org.qsdp.job.storage.Storage;
import org.qsdp.job.worker.Assignment;

/** Starts Spark with what spark-submit was given, and with our defaults for the rest. */
public final class SparkLauncher implements Cluster.Launcher {
  private static final String REGISTRATOR = "spark.kryo.registrator";

  private final String name;

  /** A launcher of an application with this name. */
  public SparkLauncher(String name) {
    this.name = name;
  }

  /** Whether the driver runs on a machine that the cluster manager chose. */
  public static boolean isClusterDeployMode() {
    // On Kubernetes the driver's pod submits again, in client mode.
    return "cluster".equals(System.getProperty("spark.submit.deployMode"))
        || Boolean.getBoolean("spark.kubernetes.submitInDriver");
  }

  @Override
  public String submission() {
    return Stream.of(
            "spark.yarn.app.id",
            "spark.app.id",
            isClusterDeployMode() ? "spark.app.submitTime" : null)
        .filter(Objects::nonNull)
        .map(System::getProperty)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("");
  }

  @Override
  public Map<String, String> versions() {
    return Map.of("spark", org.apache.spark.package$.MODULE$.SPARK_VERSION());
  }

  @Override
  public Cluster start(
      String session, Location output, Storage storage, Workload workload, SolveOptions options)
      throws IOException {
    if (!Object.class.getModule().isExported("sun.nio.ch", SparkConf.class.getModule())) {
      throw new UsageException(
          "This JVM lacks the --add-opens options that Spark needs. A standalone Spark 3.5 leaves"
              + " them out in cluster deploy mode; conf/standalone.conf shows the setting that adds"
              + " them.");
    }
    JavaSparkContext context;
    try {
      context = new JavaSparkContext(configuration());
    } catch (IllegalStateException unreachable) {
      throw new IOException("Spark did not start: " + Failures.describe(unreachable));
    } catch (Exception refused) { // Scala throws checked exceptions without declaring them.
      throw new UsageException("Spark did not start: " + Failures.describe(refused));
    }
    SparkConf conf = context.getConf();
    Assignment assignment =
        new Assignment(
            session,
            output.uri(),
            storage.settings(),
            workload,
            options,
            conf.getInt("spark.task.cpus", 1),
            context.isLocal(),
            conf.getBoolean("spark.speculation", false) && !context.isLocal());
    return new SparkCluster(context, assignment);
  }

  private SparkConf configuration() {
    SparkConf conf = new SparkConf();
    // spark-submit names an application after its main class or its jar.
    if (conf.get("spark.app.name", "").matches("|org\\.qsdp\\..*|qsdp\\.jar")) {
      conf.setAppName(name);
    }
    String others = conf.contains(REGISTRATOR) ? conf.get(REGISTRATOR) + "," : "";
    conf.set(REGISTRATOR, others + KryoClasses.class.getName())
        .setIfMissing("spark.serializer", KryoSerializer.class.getName())
        .setIfMissing("spark.kryo.registrationRequired", "true")
        .setIfMissing("spark.master", "local[*]")
        .set("spark.ui.showConsoleProgress", "false");
    if (conf.get("spark.master").matches("local(\\[.*])?")) {
      // The one executor is this JVM, which has the jars and needs no network.
      conf.remove("spark.jars")
          .setIfMissing("spark.ui.enabled", "false")
          .setIfMissing("spark.driver.host", "localhost")
          .setIfMissing("spark.broadcast.compress", "false")
          .setIfMissing("spark.metrics.executorMetricsSource.enabled", "false");
    }
    return conf;
  }
}
