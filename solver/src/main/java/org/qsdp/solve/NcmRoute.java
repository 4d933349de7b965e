package org.qsdp.solve;

import java.util.Optional;
import org.qsdp.hkm.restatement.NcmRestatement;
import org.qsdp.linalg.Kernels;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.path.RecentredMethod;
import org.qsdp.ncm.presolve.CovarianceScaling;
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
import org.qsdp.solve.stage.StageContext;
import org.qsdp.solve.structured.Rounding;

/** Takes an NCM problem to the correlation scale, through the {@link Stages}, and back. */
public record NcmRoute(Method method, Settings settings, Kernels kernels, Monitor monitor) {
  /** Counts the matrices and arrays of the most careful way, to which any solve may fall back. */
  public static MemoryNeed memoryNeed(Shape.Ncm shape, Method method) {
    double square = (double) shape.order() * shape.order();
    if (shape.loadings() > 0) {
      double thin = (double) shape.order() * Math.min(shape.loadings() + 1, shape.order());
      return MemoryNeed.ofDoubles(
          (shape.entrywise() ? 6 : 3) * square + 12 * thin,
          (shape.entrywise() ? 3 : 2) * square + 24 * thin);
    }
    double equations = shape.entrywise() ? square / 2 : shape.order();
    double denseSchur = Math.pow(Math.min(equations + 1, RecentredMethod.MAX_DENSE_EQUATIONS), 2);
    MemoryNeed own =
        shape.entrywise()
            ? MemoryNeed.ofDoubles(32 * square, 12 * square + denseSchur)
            : MemoryNeed.ofDoubles(3 * square, 10 * square + denseSchur);
    return method == Method.RECENTRED ? own : own.plus(NcmRestatement.memoryNeed(shape, method));
  }

  public Findings solve(NcmProblem problem) {
    if (problem.isCovariance()) {
      return solveCovariance(problem).warning(problem.warnings());
    }
    Findings findings = solveCorrelation(problem);
    if (Rounding.applies(problem, findings)) {
      findings = round(problem, problem, findings);
    }
    return findings.warning(problem.warnings());
  }

  private Findings round(NcmProblem problem, NcmProblem correlations, Findings solved) {
    return Rounding.apply(
        problem, correlations, solved, settings.tolerance(), kernels, this::solveCorrelation);
  }

  private Findings solveCorrelation(NcmProblem problem) {
    try {
      return Stages.run(new StageContext(problem, method, settings, kernels, monitor));
    } catch (ArithmeticException overflow) {
      return Findings.without(
          Status.NUMERICAL_ERROR, "The numbers overflowed. Rescale the entries or the weights.");
    }
  }

  private Findings solveCovariance(NcmProblem problem) {
    CovarianceScaling scaling = new CovarianceScaling(problem);
    Optional<String> obstacle = scaling.obstacle();
    if (obstacle.isPresent()) {
      return Findings.without(Status.INVALID_INPUT, obstacle.get());
    }
    NcmProblem correlations = scaling.correlations();
    Findings findings = solveCorrelation(correlations);
    Point point = findings.point();
    if (Rounding.applies(problem, findings)) {
      findings = round(problem, correlations, findings);
    } else if (point != null && findings.status() != Status.PRIMAL_INFEASIBLE) {
      BlockMatrix covariances = BlockMatrix.of(scaling.restore(Points.dense(point.x())));
      findings = findings.at(new Point(covariances, point.y(), point.z()));
    }
    return findings.warning(scaling.warnings());
  }
}
