package org.qsdp.solve.structured;

import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.solve.stage.Stage;
import org.qsdp.solve.stage.StageContext;

/** Ends every solve that has a rank limit or factors. */
public final class LoadingsStage implements Stage {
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
