package org.qsdp.solve.stage;

import java.util.Optional;
import org.qsdp.ncm.presolve.Completion;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.SymmetricMatrix;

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
    NcmProblem problem = context.problem();
    if (!problem.hasUnknowns()) {
      return Optional.empty();
    }
    Optional<SymmetricMatrix> completion =
        Completion.of(problem, 0, context.kernels(), context.work());
    return completion
        .flatMap(context::guess)
        .or(
            () ->
                completion
                    .filter(missedFloor -> problem.minEigenvalue() > 0)
                    .flatMap(
                        missedFloor ->
                            Completion.of(
                                problem,
                                problem.minEigenvalue(),
                                context.kernels(),
                                context.work()))
                    .flatMap(context::guess));
  }
}
