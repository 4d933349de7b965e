package org.qsdp.job.cli;

import java.util.List;
import java.util.stream.Stream;
import org.qsdp.job.plan.Solutions;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.option.Option;
import org.qsdp.option.OptionValues;

/** The options of every command that solves. */
final class SolverOptions extends DeclaredOptions {
  SolverOptions() {
    super(SolveOptions.ALL);
  }

  /** These, and a command's own. */
  SolverOptions(List<Option<?>> own) {
    super(Stream.concat(own.stream(), SolveOptions.ALL.stream()).toList());
  }

  /** The checked options, with the command's own default for {@code --solutions}. */
  SolveOptions resolve(Solutions defaultSolutions) {
    OptionValues defaults =
        OptionValues.NONE.with(SolveOptions.SOLUTIONS, defaultSolutions.label());
    try {
      return new SolveOptions(defaults.and(values()));
    } catch (IllegalArgumentException wrong) {
      throw refusal(wrong);
    }
  }
}
