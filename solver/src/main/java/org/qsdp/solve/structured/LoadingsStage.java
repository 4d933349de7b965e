package org.qsdp.solve.structured;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.solve.stage.Stage;
import org.qsdp.solve.stage.StageContext;

/** Ends every solve that has a rank limit or factors. */
public final class LoadingsStage implements Stage {
  /**
   * The most that a solve holds at once. The squares on the heap are halves: G, two X, the weights,
   * and rounded copies. The others are the objective's two and the checker's one.
   */
  public static MemoryNeed memoryNeed(Shape.Ncm shape) {
    double square = (double) shape.order() * shape.order();
    double thin = (double) shape.order() * (shape.loadings() + 1);
    return MemoryNeed.ofDoubles(
        (shape.entrywise() ? 4.5 : 2.5) * square + 24 * thin, 3 * square + 18 * thin);
  }

  @Override
  public String label() {
    return "trust-region";
  }

  @Override
  public boolean isFastPath() {
    return false;
  }

  @Override
  public Optional<Findings> attempt(StageContext context) {
    NcmProblem problem = context.problem();
    if (problem.rank().isEmpty() && problem.factors().isEmpty()) {
      return Optional.empty();
    }
    return StructureRules.refusal(problem, context.method())
        .map(reason -> Findings.without(Status.INVALID_INPUT, reason))
        .or(() -> Optional.of(search(context)));
  }

  private static Findings search(StageContext context) {
    try (Kernels arena = context.kernels().nested()) {
      return new LoadingsSearch(context, arena).run();
    }
  }
}
