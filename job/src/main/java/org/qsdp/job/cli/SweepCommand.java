package org.qsdp.job.cli;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Callable;
import org.qsdp.job.plan.Solutions;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.job.storage.Entry;
import org.qsdp.job.sweep.SweepFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The {@code sweep} command. */
@Command(
    name = "sweep",
    description = "Generates the problems that a sweep file describes, and solves them.",
    footer = {
      "",
      "A sweep file (docs/sweeps.md has every key):",
      "  {\"repeats\": 10, \"methods\": [\"recentred\", \"predictor-corrector\"],",
      "   \"problems\": [{\"family\": \"ncm\", \"sizes\": [10, 20], \"alpha\": [0.3, 0.5]}]}",
      "",
      "Examples:",
      "  ./submit.sh sweep conf/paper.json --output out",
      "  ./submit.sh sweep conf/growth.json --output growth --time-limit 60"
    })
final class SweepCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The sweep file. Its own settings win.")
  private String file = "";

  @Mixin private RunOptions run = new RunOptions();
  @Mixin private SolverOptions solver = new SolverOptions();

  @Override
  public Integer call() throws IOException {
    SolveOptions options = solver.resolve(Solutions.NONE);
    return run.run(
        options,
        storage -> {
          Entry input = storage.input(file);
          return SweepFile.plan(
              input.location(), Map.of(input.location().uri(), input.stamp()), options);
        });
  }
}
