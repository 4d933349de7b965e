package org.qsdp.hkm;

import java.util.List;
import java.util.Optional;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Block;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.Candidate;
import org.qsdp.problem.DiagonalMatrix;
import org.qsdp.problem.Effort;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.Point;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Status;

/** Runs the predictor-corrector or the short-step method on problem (P). */
public final class GeneralMethods {
  /** The start that short-step finds lies within this many μ of the central point. */
  private static final double CENTRED = 1e-4;

  private final Settings settings;
  private final Kernels kernels;
  private final Monitor monitor;

  public GeneralMethods(Settings settings, Kernels kernels, Monitor monitor) {
    this.settings = settings;
    this.kernels = kernels;
    this.monitor = monitor;
  }

  /** The problem, the method's matrices and the point that it returns. */
  public static MemoryNeed memoryNeed(Shape.General shape, Method method) {
    double entries = 0;
    double columns = 0;
    double largest = 0;
    for (double size : shape.blockSizes()) {
      entries += size < 0 ? -size : size * size;
      columns += Math.max(size, 1);
      largest = Math.max(largest, size);
    }
    double rows = (double) shape.m() + shape.l();
    // A column costs its array's header in every matrix, and its share of the Lanczos vectors.
    double heap = 16 * entries + 250 * columns + 8.0 * shape.nonzeros() + 64 * rows;
    double blocks = 2 * entries + 3 * largest * largest;
    double bases = method == Method.SHORT_STEP ? entries + 2 * largest * largest : 0;
    return MemoryNeed.ofDoubles(heap, rows * rows + blocks + bases + 80 * columns + rows);
  }

  public Candidate solve(QsdpProblem problem, Method method) {
    return solve(problem, method, Goal.OPTIMUM);
  }

  /** Runs the short-step method from the caller's point. */
  public Candidate solveFrom(QsdpProblem problem, Point start) {
    Optional<String> refusal =
        settings.shortStep().violation(problem.order()).or(() -> misfit(problem, start));
    if (refusal.isPresent()) {
      return refuse(refusal.get());
    }
    try (Kernels arena = kernels.nested()) {
      NewtonSystem system = new NewtonSystem(new Model(problem), arena, monitor);
      Dependencies.exclude(system, new Rays(system.model, system.work), settings.tolerance());
      system.point.read(start);
      ShortStep method = new ShortStep(system, settings, monitor);
      return method
          .refusalOfStart()
          .map(GeneralMethods::refuse)
          .orElseGet(() -> method.run(Goal.OPTIMUM));
    }
  }

  Candidate solve(QsdpProblem problem, Method method, Goal goal) {
    Optional<String> violation = settings.shortStep().violation(problem.order());
    if (method == Method.SHORT_STEP && violation.isPresent()) {
      return refuse(violation.get());
    }
    try (Kernels arena = kernels.nested()) {
      NewtonSystem system = new NewtonSystem(new Model(problem), arena, monitor);
      return method == Method.SHORT_STEP
          ? shortStepFromCentre(system, goal)
          : predictorCorrector(system, goal);
    }
  }

  private Candidate predictorCorrector(NewtonSystem system, Goal goal) {
    int limit = settings.maxIterations().orElse(PredictorCorrector.DEFAULT_ITERATION_LIMIT);
    return new PredictorCorrector(system, settings.tolerance(), limit, monitor)
        .run(goal, 0, monitor::report);
  }

  private Candidate shortStepFromCentre(NewtonSystem system, Goal goal) {
    Candidate centre = findCentre(system);
    int steps = centre.effort().iterations();
    if (centre.claim() != Status.OPTIMAL && centre.claim() != Status.NUMERICAL_ERROR) {
      String note = "The search for a starting point ended after " + steps + " steps.";
      return new Candidate(centre.claim(), centre.point(), Effort.NONE, note);
    }
    // Rounding may have stalled the search at a point that is still a valid start.
    Optional.ofNullable(centre.point()).ifPresent(system.point::read);
    ShortStep method = new ShortStep(system, settings, monitor);
    if (method.refusalOfStart().isPresent()) {
      String note =
          ("No central point was found in %s steps. Short-step needs strictly feasible X and Z;"
                  + " predictor-corrector does not.")
              .formatted(steps);
      return new Candidate(Status.NUMERICAL_ERROR, centre.point(), Effort.NONE, note);
    }
    Candidate end = method.run(goal);
    String note = "Finding the central point at mu = 1 took " + steps + " steps, counted apart. ";
    return new Candidate(end.claim(), end.point(), end.effort(), (note + end.message()).strip());
  }

  /** The feasible point with XZ = I. */
  private Candidate findCentre(NewtonSystem system) {
    double tolerance = Math.min(settings.tolerance(), 1e-10);
    Goal centred =
        point ->
            Math.max(
                point.measures().worstResidual(),
                tolerance * system.distanceFromCentre(1) / CENTRED);
    int limit = PredictorCorrector.DEFAULT_ITERATION_LIMIT;
    return new PredictorCorrector(system, tolerance, limit, monitor).run(centred, 1, step -> {});
  }

  private static Optional<String> misfit(QsdpProblem problem, Point start) {
    if (!fits(start.x(), problem.blockSizes()) || !fits(start.z(), problem.blockSizes())) {
      return Optional.of(
          "The start's X and Z must have the problem's blocks, " + problem.blockSizes() + ".");
    }
    int given = start.y().toFlatArray().length;
    int m = problem.constraints().size();
    return given == m
        ? Optional.empty()
        : Optional.of("The start's y has " + given + " numbers, but m = " + m + ".");
  }

  private static boolean fits(BlockMatrix matrix, List<Integer> sizes) {
    boolean fits = matrix.blocks().size() == sizes.size();
    for (int k = 0; fits && k < sizes.size(); k++) {
      Block block = matrix.blocks().get(k);
      fits =
          block.order() == Math.abs(sizes.get(k))
              && (sizes.get(k) > 0 || block instanceof DiagonalMatrix);
    }
    return fits;
  }

  private static Candidate refuse(String reason) {
    return new Candidate(Status.INVALID_INPUT, null, Effort.NONE, reason);
  }
}
