package org.qsdp.job.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine;
import java.io.PrintWriter;
/** The entry point of the jar. */
@Command(name = "qsdp", mixinStandardHelpOptions = true, scope = CommandLine.ScopeType.INHERIT,
    subcommands = {RepairCommand.class, SweepCommand.class, ExportCommand.class, ReportCommand.class})
public final class Main {
  private Main() {}

  /** Runs a command in this JVM and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return new CommandLine(new Main()).setOut(out).setErr(err).execute(arguments);
  }
}
