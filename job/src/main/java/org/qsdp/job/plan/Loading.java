package org.qsdp.job.plan;

import java.util.function.Function;
import org.qsdp.io.Admission;
import org.qsdp.io.InputException;
import org.qsdp.io.Source;
import org.qsdp.option.NcmOptions;
import org.qsdp.option.OptionValues;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Shape;

/**
 * What an executor gives a workload to build instances with.
 *
 * @param files finds a file by its URI
 * @param options those of the command line, which the workload applies
 * @param admission to be asked before a problem's memory is allocated
 */
public record Loading(Function<String, Source> files, OptionValues options, Admission admission) {
  /** The problem with the command line's NCM options. */
  public NcmProblem withOptions(NcmProblem problem) {
    return NcmOptions.LIST.apply(problem, options);
  }

  /**
   * Asks for the memory to solve a problem of this shape, and may wait for it.
   *
   * @throws InputException with status {@code too_large}, if the task can never have it
   */
  public void admit(Shape shape) {
    admission.require(shape);
  }
}
