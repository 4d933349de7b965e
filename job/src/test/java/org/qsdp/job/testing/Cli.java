package org.qsdp.job.testing;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import org.qsdp.job.cli.Main;

/** A command that ran in the test's own JVM, on a local Spark with two slots. */
public record Cli(int exitCode, String out, String err) {
  /** Runs the command; each argument is turned into its string. */
  public static Cli run(Object... arguments) {
    return runOn("local[2]", arguments);
  }

  /** The same with another master, such as {@code local[1]}. */
  public static Cli runOn(String master, Object... arguments) {
    System.setProperty("spark.master", master);
    System.setProperty("spark.driver.host", "127.0.0.1");
    System.setProperty("spark.driver.bindAddress", "127.0.0.1");
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    int exitCode = Main.run(new PrintWriter(out, true), new PrintWriter(err, true), words);
    return new Cli(exitCode, out.toString(), err.toString());
  }
}
