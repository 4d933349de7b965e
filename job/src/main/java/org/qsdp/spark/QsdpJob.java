package org.qsdp.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintWriter;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.qsdp.job.cli.Main;

/**
 * Runs a command of qsdp in the caller's SparkContext, as a notebook or a hosted platform needs.
 *
 * <pre>{@code
 * int exitCode = QsdpJob.run(spark.sparkContext(), "solve", "s3a://risk/in", "-o", "s3a://risk/out");
 * }</pre>
 *
 * <p>The arguments and the exit codes are those of the command line. The context may have any
 * serialiser, and its Hadoop configuration is the one that is used. It is left running, with its
 * settings and its log level as they were, and the JVM is never ended. Commands with different
 * output folders may run at once, from several threads.
 */
public final class QsdpJob {
  private QsdpJob() {}

  /**
   * Runs the command and returns its exit code. The summary goes to {@code System.out}, and
   * progress and errors to {@code System.err}.
   *
   * @throws IllegalStateException if the context has been stopped
   */
  public static int run(SparkContext context, String... arguments) {
    PrintWriter out = new PrintWriter(System.out, false, UTF_8);
    return run(context, out, new PrintWriter(System.err, true, UTF_8), arguments);
  }

  /** The same, for Java's wrapper of the context. */
  public static int run(JavaSparkContext context, String... arguments) {
    return run(context.sc(), arguments);
  }

  /** The same with a list, which is what PySpark makes of a Python list. */
  public static int run(JavaSparkContext context, List<String> arguments) {
    return run(context.sc(), arguments.toArray(String[]::new));
  }

  /** The same, with writers of the caller's. They are flushed, and not closed. */
  public static int run(
      SparkContext context, PrintWriter out, PrintWriter err, String... arguments) {
    if (context.isStopped()) {
      throw new IllegalStateException("The SparkContext has been stopped.");
    }
    // A JVM has one running context, so the command finds this one.
    return Main.run(out, err, arguments);
  }
}
