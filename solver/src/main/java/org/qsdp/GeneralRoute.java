package org.qsdp;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.Point;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;

/** Takes a general problem through its method and the checker. */
record GeneralRoute(Method method, Settings settings, Kernels kernels, Monitor monitor) {
  static MemoryNeed memoryNeed(Shape.General shape, Method method) {
    double square = (double) shape.order() * shape.order();
    return MemoryNeed.ofDoubles(2 * square, 6 * square);
  }

  Findings solve(QsdpProblem problem, Optional<Point> start) {
    return Findings.without(Status.NUMERICAL_ERROR, "No method is available for this problem.");
  }
}
