package org.qsdp.job.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import java.io.IOException;
import org.qsdp.job.UsageException;
/** The {@code sweep} command. */
@Command(name = "sweep")
final class SweepCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    throw new UsageException("The sweep command is not available.");
  }
}
