package org.qsdp.job.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import java.io.IOException;
import org.qsdp.job.UsageException;
/** The {@code repair} command. */
@Command(name = "repair")
final class RepairCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    throw new UsageException("The repair command is not available.");
  }
}
