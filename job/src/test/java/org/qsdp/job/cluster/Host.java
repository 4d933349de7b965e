package org.qsdp.job.cluster;

import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.qsdp.spark.QsdpJob;

/** A user's application, which runs a command in its own context and then goes on using that. */
public final class Host {
  private Host() {}

  public static void main(String[] arguments) {
    try (JavaSparkContext context = new JavaSparkContext(new SparkConf())) {
      int exitCode = QsdpJob.run(context, List.of(arguments));
      long count = context.sc().range(0, 5, 1, 2).count();
      System.out.println("Exit code " + exitCode + ", and then a count of " + count);
    }
  }
}
