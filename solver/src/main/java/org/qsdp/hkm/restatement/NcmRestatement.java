package org.qsdp.hkm.restatement;

import java.util.List;
import java.util.Optional;
import org.qsdp.hkm.GeneralMethods;
import org.qsdp.hkm.Goal;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.Effort;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/** Solves an NCM problem, on the correlation scale, by a method for problem (P). */
public final class NcmRestatement {
  private NcmRestatement() {}

  /** At worst, every entry has a weight and two bounds. */
  public static MemoryNeed memoryNeed(Shape.Ncm shape, Method method) {
    long n = Math.min(shape.order(), 40_000);
    long pairs = n * (n - 1) / 2;
    long bounds = shape.entrywise() ? 2 * pairs : 0;
    List<Integer> sizes = List.of((int) n, (int) -bounds);
    return GeneralMethods.memoryNeed(
        new Shape.General(sizes, n + bounds, pairs, n + pairs + 2 * bounds), method);
  }

  /** Returns (X, Y, Z) in the problem's own units, or the Y and Z = −Y that prove it infeasible. */
  public static Candidate solve(
      NcmProblem problem, Method method, Settings settings, Kernels kernels, Monitor monitor) {
    long rows = NcmAsQsdp.countRows(problem);
    if (rows > Shape.MAX_CONSTRAINTS) {
      String reason =
          "For %s this problem has m + l = %s, past the limit of %s. Use the recentred method."
              .formatted(method.label(), rows, Shape.MAX_CONSTRAINTS);
      return new Candidate(Status.TOO_LARGE, null, Effort.NONE, reason);
    }
    NcmAsQsdp restated = new NcmAsQsdp(problem);
    Goal goal = new NcmGoal(settings.tolerance(), restated.lightestTerm());
    Candidate found =
        new GeneralMethods(settings, kernels, monitor).solve(restated.problem(), method, goal);
    boolean isProof = found.claim() == Status.PRIMAL_INFEASIBLE;
    Point point =
        Optional.ofNullable(found.point())
            .map(general -> isProof ? restated.toProof(general) : restated.toPoint(general))
            .orElse(null);
    return new Candidate(found.claim(), point, found.effort(), found.message());
  }
}
