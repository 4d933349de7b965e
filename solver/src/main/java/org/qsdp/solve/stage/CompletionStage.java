package org.qsdp.solve.stage;

import java.util.Optional;
import org.qsdp.ncm.unknown.Completion;
import org.qsdp.problem.Solution.Findings;

/** Where the known entries need not move, fills the others for the largest determinant. */
public final class CompletionStage implements Stage {

  @Override
  public String label() {
    return "completion";
  }

  @Override
  public boolean isFastPath() {
    return true;
  }

  @Override
  public Optional<Findings> attempt(StageContext context) {
    return Completion.of(context.problem(), context.kernels(), context.work())
        .flatMap(context::guess);
  }
}
