package org.qsdp;

import org.qsdp.linalg.Kernels;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;

/** Takes an NCM problem through its method and the checker. */
record NcmRoute(Method method, Settings settings, Kernels kernels, Monitor monitor) {
  static MemoryNeed memoryNeed(Shape.Ncm shape, Method method) {
    double square = (double) shape.order() * shape.order();
    return MemoryNeed.ofDoubles(2 * square, 6 * square);
  }

  Findings solve(NcmProblem problem) {
    return Findings.without(Status.NUMERICAL_ERROR, "No method is available for this problem.");
  }
}
