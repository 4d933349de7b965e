package org.qsdp.job.plan;

import java.util.function.Function;
import org.qsdp.io.Admission;
import org.qsdp.io.InputException;
import org.qsdp.io.NcmDefaults;
import org.qsdp.io.Source;
import org.qsdp.problem.Shape;

/**
 * What an executor gives a workload to build instances with.
 *
 * @param files finds a file by its URI
 * @param ncm the NCM options of the command line, which the workload applies
 * @param admission to be asked before a problem's memory is allocated
 */
public record Loading(Function<String, Source> files, NcmDefaults ncm, Admission admission) {
  /**
   * Asks for the memory to solve a problem of this shape, and may wait for it.
   *
   * @throws InputException with status {@code too_large}, if the task can never have it
   */
  public void admit(Shape shape) {
    admission.require(shape);
  }
}
