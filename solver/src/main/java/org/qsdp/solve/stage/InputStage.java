package org.qsdp.solve.stage;

import java.util.Optional;
import org.qsdp.ncm.Points;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.SymmetricMatrix;

/** A valid G is its own answer, and a semidefinite one needs only the margin. */
public final class InputStage implements Stage {

  @Override
  public String label() {
    return "input";
  }

  @Override
  public boolean isFastPath() {
    return true;
  }

  @Override
  public Optional<Findings> attempt(StageContext context) {
    NcmProblem problem = context.problem();
    if (problem.hasUnknowns()) {
      return Optional.empty();
    }
    SymmetricMatrix x = Points.clippedInput(problem);
    double margin = context.margin().size();
    return context
        .guess(x)
        .or(() -> context.guess(Points.withConstraints(problem, Points.shrunk(x, margin))));
  }
}
