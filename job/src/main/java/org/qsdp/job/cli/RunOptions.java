package org.qsdp.job.cli;

import picocli.CommandLine.Model.CommandSpec;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import org.qsdp.job.plan.Plan;
import org.qsdp.job.plan.SolveOptions;
import picocli.CommandLine.Spec;
import org.qsdp.job.storage.Storage;
/** The options of every command that runs a Spark job, and the way to run it. */
final class RunOptions {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(names = {"-o", "--output"}, required = true, paramLabel = "DIR",
      description = "The folder for results/, run.json and report.html.")
  private String output = "";

  @Option(names = "--resume", description = "Continue the run in DIR, if there is one.")
  private boolean resume;

  @Option(names = "--overwrite", description = "Remove what an earlier run wrote in DIR.")
  private boolean overwrite;

  @Option(names = "--allow-failures", description = "Exit with 0 even if some rows are not optimal.")
  private boolean allowFailures;

  /** Reads what a command needs to list its work, on the driver. */
  @FunctionalInterface
  interface Planner {
    Plan plan(Storage storage) throws IOException;
  }

  /** Plans the work, runs it, prints the summary and returns the exit code. */
  int run(SolveOptions options, Planner planner) throws IOException {
    throw new UnsupportedOperationException();
  }
}
