package org.qsdp.solve.stage;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.qsdp.hkm.restatement.NcmRestatement;
import org.qsdp.ncm.Conflict;
import org.qsdp.ncm.Face;
import org.qsdp.ncm.Margin;
import org.qsdp.ncm.Points;
import org.qsdp.ncm.path.RecentredMethod;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Method;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.problem.SymmetricMatrix;

/**
 * Runs the interior-point method that the settings name. It takes any problem, and never gives up.
 */
public final class PathFollowingStage implements Stage {
  /** Also the stage of a general problem, whose methods all follow the path. */
  public static final String LABEL = "path-following";

  private static final String RECENTRED_INSTEAD =
      "The recentred method solved it, as the others need constraints with an interior.";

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
    if (!context.face().isWholeCone()) {
      return Optional.of(onFace(context));
    }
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

  /**
   * Only the recentred method works on a face. It proves no conflict there, so after a stall the
   * whole cone is tried, with the floor lowered.
   */
  private static Findings onFace(StageContext context) {
    Candidate best = recentred(context, Margin.NONE, context.face());
    NcmAssessor assessor = context.assessor();
    assessor.allowSingular();
    if (best.claim() == Status.NUMERICAL_ERROR && !assessor.accepts(best)) {
      Candidate relaxed = recentred(context, Margin.RELAXED, Face.WHOLE_CONE);
      if (relaxed.claim() == Status.PRIMAL_INFEASIBLE) {
        return infeasible(context, conflict(context, relaxed));
      }
      best = assessor.error(best) <= assessor.error(relaxed) ? best : relaxed;
    }
    Findings findings =
        context.conclude(new Candidate(best.claim(), best.point(), context.work().effort(), ""));
    return findings.warning(
        context.method() == Method.RECENTRED ? List.of() : List.of(RECENTRED_INSTEAD));
  }

  /** The constraints leave no room for the margin. They may still admit a singular matrix. */
  private static Findings withoutMargin(StageContext context, Conflict conflict) {
    if (Margin.RELAXED.isRuledOutBy(conflict.room())) {
      return infeasible(context, conflict);
    }
    context.assessor().allowSingular();
    if (context.settings().fastPaths() && !context.problem().hasUnknowns()) {
      SymmetricMatrix input = Points.clippedInput(context.problem());
      Optional<Findings> direct = context.guess(Points.shrunk(input, context.margin().size()));
      if (direct.isPresent()) {
        return direct.get();
      }
    }
    Candidate candidate = follow(context, Margin.RELAXED);
    return candidate.claim() == Status.PRIMAL_INFEASIBLE
        ? infeasible(context, conflict(context, candidate))
        : context.conclude(candidate);
  }

  private static Findings infeasible(StageContext context, Conflict conflict) {
    return context.assessor().findings(conflict.narrowed(), context.work().effort());
  }

  private static Candidate follow(StageContext context, Margin margin) {
    return context.method() == Method.RECENTRED
        ? recentred(context, margin, Face.WHOLE_CONE)
        : restate(context, margin);
  }

  private static Candidate recentred(StageContext context, Margin margin, Face face) {
    return RecentredMethod.solve(
        context.problem(),
        margin,
        face,
        context.settings().tolerance(),
        context.kernels(),
        context.work(),
        context.check());
  }

  /** Runs a method for problem (P), and writes the constraints into its X where there is room. */
  private static Candidate restate(StageContext context, Margin margin) {
    NcmProblem problem = context.problem();
    double floor = Math.max(margin.floor(problem), problem.minEigenvalue());
    Candidate raw =
        NcmRestatement.solve(
            problem.withMinEigenvalue(floor),
            context.method(),
            context.work().remaining(),
            context.kernels(),
            context.monitor().after(context.work().effort().iterations()));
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
