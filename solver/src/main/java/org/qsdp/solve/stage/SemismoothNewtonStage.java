package org.qsdp.solve.stage;

import java.util.Optional;
import org.qsdp.ncm.newton.SemismoothNewton;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Method;
import org.qsdp.problem.Solution.Findings;

/** The fast path for a problem with no weights, unknown entries, fixed entries or bounds. */
public final class SemismoothNewtonStage implements Stage {

  @Override
  public String label() {
    return "semismooth-newton";
  }

  @Override
  public boolean isFastPath() {
    return true;
  }

  @Override
  public Optional<Findings> attempt(StageContext context) {
    if (context.method() != Method.RECENTRED || !SemismoothNewton.suits(context.problem())) {
      return Optional.empty();
    }
    SemismoothNewton newton =
        new SemismoothNewton(
            context.problem(),
            context.margin(),
            context.settings().tolerance(),
            context.kernels(),
            context.work(),
            context.check());
    Optional<Candidate> candidate = newton.solve();
    context.noteInputMinEigenvalue(newton.inputMinEigenvalue());
    return candidate.map(context::conclude);
  }
}
