package org.qsdp.solve.stage;

import java.util.Objects;
import java.util.Optional;
import org.qsdp.hkm.restatement.NcmRestatement;
import org.qsdp.ncm.Conflict;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.path.RecentredMethod;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Method;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;

/**
 * Runs the interior-point method that the settings name. It takes any problem, and never gives up.
 */
public final class PathFollowingStage implements Stage {
  /** Also the stage of a general problem, whose methods all follow the path. */
  public static final String LABEL = "path-following";

  @Override
  public String label() {
    return LABEL;
  }

  @Override
  public boolean isFastPath() {
    return false;
  }

  @Override
  public Optional<Findings> attempt(StageContext context) {
    Optional<Conflict> tight = context.tightBlock();
    if (tight.isPresent()) {
      return Optional.of(withoutMargin(context, tight.get()));
    }
    Candidate candidate = follow(context, context.margin());
    return Optional.of(
        candidate.claim() == Status.PRIMAL_INFEASIBLE
            ? withoutMargin(context, conflict(context, candidate))
            : context.conclude(candidate));
  }

  /** The constraints leave no room for the margin. They may still admit a singular matrix. */
  private static Findings withoutMargin(StageContext context, Conflict conflict) {
    NcmAssessor assessor = context.assessor();
    if (Margin.RELAXED.isRuledOutBy(conflict.room())) {
      return assessor.findings(conflict.narrowed(), context.work().effort());
    }
    assessor.allowSingular();
    Optional<Findings> direct =
        context.problem().hasUnknowns()
            ? Optional.empty()
            : context.guess(
                Points.shrunk(Points.clippedInput(context.problem()), context.margin().size()));
    if (direct.isPresent()) {
      return direct.get();
    }
    Candidate candidate = follow(context, Margin.RELAXED);
    return candidate.claim() == Status.PRIMAL_INFEASIBLE
        ? assessor.findings(conflict(context, candidate).narrowed(), context.work().effort())
        : context.conclude(candidate);
  }

  private static Candidate follow(StageContext context, Margin margin) {
    return context.method() == Method.RECENTRED
        ? RecentredMethod.solve(
            context.problem(),
            margin,
            context.settings().tolerance(),
            context.kernels(),
            context.work(),
            context.check())
        : restate(context, margin);
  }

  /** Runs a method for problem (P), and writes the constraints into its X where there is room. */
  private static Candidate restate(StageContext context, Margin margin) {
    NcmProblem problem = context.problem();
    double floor = Math.max(margin.floor(problem), problem.minEigenvalue());
    Candidate raw =
        NcmRestatement.solve(
            problem.withMinEigenvalue(floor),
            context.method(),
            context.settings(),
            context.kernels(),
            context.monitor());
    context.work().add(raw.effort());
    Point point = raw.point();
    if (point != null && raw.claim() != Status.PRIMAL_INFEASIBLE) {
      point = Points.tidied(problem, point, raw.claim() == Status.OPTIMAL && !margin.isRelaxed());
    }
    return new Candidate(raw.claim(), point, context.work().effort(), raw.message());
  }

  private static Conflict conflict(StageContext context, Candidate infeasible) {
    return Conflict.of(
        context.problem(),
        context.kernels(),
        Points.dense(Objects.requireNonNull(infeasible.point()).y()));
  }
}
