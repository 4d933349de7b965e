package org.qsdp.solve.structured;

import java.util.Optional;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.solve.stage.Stage;
import org.qsdp.solve.stage.StageContext;

/** Ends every solve that shrinks. */
public final class ShrinkingStage implements Stage {
  @Override
  public String label() {
    return "shrinking";
  }

  @Override
  public boolean isFastPath() {
    return false;
  }

  @Override
  public Optional<Findings> attempt(StageContext context) {
    if (!context.problem().isShrinking()) {
      return Optional.empty();
    }
    return StructureRules.refusal(context.problem(), context.method())
        .map(reason -> Findings.without(Status.INVALID_INPUT, reason))
        .or(() -> Optional.of(new ShrinkingSearch(context).run()));
  }
}
