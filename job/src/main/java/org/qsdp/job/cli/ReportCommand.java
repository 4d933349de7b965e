package org.qsdp.job.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import java.io.IOException;
import org.qsdp.job.UsageException;
/** The {@code report} command. */
@Command(name = "report")
final class ReportCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    throw new UsageException("The report command is not available.");
  }
}
