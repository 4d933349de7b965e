package org.qsdp.job.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import java.io.IOException;
import org.qsdp.job.UsageException;
/** The {@code export} command. */
@Command(name = "export")
final class ExportCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    throw new UsageException("The export command is not available.");
  }
}
