package org.qsdp;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.CovarianceScaling;
import org.qsdp.ncm.Points;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;

/** Takes an NCM problem to the correlation scale, through {@link NcmSolve}, and back. */
record NcmRoute(Method method, Settings settings, Kernels kernels, Monitor monitor) {
  static MemoryNeed memoryNeed(Shape.Ncm shape, Method method) {
    double square = (double) shape.order() * shape.order();
    return shape.entrywise()
        ? MemoryNeed.ofDoubles(24 * square, 18 * square)
        : MemoryNeed.ofDoubles(3 * square, 9 * square);
  }

  Findings solve(NcmProblem problem) {
    try {
      Findings findings =
          problem.isCovariance() ? solveCovariance(problem) : solveCorrelation(problem);
      return warned(findings, problem.warnings());
    } catch (ArithmeticException overflow) {
      String message = "The entries or weights are too large for double precision.";
      return warned(Findings.without(Status.NUMERICAL_ERROR, message), problem.warnings());
    }
  }

  private Findings solveCorrelation(NcmProblem problem) {
    return new NcmSolve(problem, method, settings, kernels, monitor).run();
  }

  private Findings solveCovariance(NcmProblem problem) {
    CovarianceScaling scaling = new CovarianceScaling(problem);
    Optional<String> obstacle = scaling.obstacle();
    if (obstacle.isPresent()) {
      return Findings.without(Status.INVALID_INPUT, obstacle.get());
    }
    Findings findings = solveCorrelation(scaling.correlations());
    Point point = findings.point();
    if (point != null && findings.status() != Status.PRIMAL_INFEASIBLE) {
      point =
          new Point(BlockMatrix.of(scaling.restore(Points.dense(point.x()))), point.y(), point.z());
    }
    return amended(findings, point, scaling.warnings());
  }

  private static Findings warned(Findings findings, List<String> warnings) {
    return warnings.isEmpty() ? findings : amended(findings, findings.point(), warnings);
  }

  private static Findings amended(
      Findings old, @org.jspecify.annotations.Nullable Point point, List<String> warnings) {
    List<String> all = Stream.concat(warnings.stream(), old.warnings().stream()).toList();
    return new Findings(
        old.status(), point, old.certificate(), old.repair(), old.effort(), old.message(), all);
  }
}
