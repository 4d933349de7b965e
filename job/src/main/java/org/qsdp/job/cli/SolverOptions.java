package org.qsdp.job.cli;

import org.qsdp.job.plan.Solutions;
import org.qsdp.job.plan.SolveOptions;
import org.qsdp.option.OptionValues;

/** The options of every command that solves. */
final class SolverOptions extends DeclaredOptions {
  SolverOptions() {
    super(SolveOptions.ALL);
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
