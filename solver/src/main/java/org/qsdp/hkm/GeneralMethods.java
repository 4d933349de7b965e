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
    double heap = 17 * entries + 250 * columns + 8.0 * shape.nonzeros() + 64 * rows;
    double blocks = 2 * entries + 3 * largest * largest;
    double bases = method == Method.SHORT_STEP ? entries + 2 * largest * largest : 0;
    return MemoryNeed.ofDoubles(heap, rows * rows + blocks + bases + 80 * columns + rows);
  }

  public Candidate solve(QsdpProblem problem, Method method) {
    Optional<BlockSplit> split = BlockSplit.of(problem);
    Candidate found = solve(split.map(BlockSplit::problem).orElse(problem), method, Goal.OPTIMUM);
    return split.map(parts -> parts.join(found)).orElse(found);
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
      Dependencies.exclude(system, new Rays(system.model), settings.tolerance());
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
    Rays rays = new Rays(new Model(problem));
    if (!rays.model.inRange) {
      String reason = "The data reach beyond 1e100, or a matrix lies below 1e-100. Rescale them.";
      return new Candidate(Status.NUMERICAL_ERROR, null, Effort.NONE, reason);
    }
    Candidate found = run(method, goal, rays);
    if (found.claim() != Status.NUMERICAL_ERROR) {
      return found;
    }
    RaySearch search = new RaySearch(problem, rays, found.effort(), kernels, monitor);
    Effort total = search.run(iterationLimit());
    Effort effort = method == Method.SHORT_STEP ? found.effort() : total;
    Status end = monitor.outOfTime() ? Status.TIME_LIMIT : Status.NUMERICAL_ERROR;
    return rays.hasProof()
        ? rays.proof(effort)
        : new Candidate(end, found.point(), effort, found.message());
  }

  private Candidate run(Method method, Goal goal, Rays rays) {
    try (Kernels arena = kernels.nested()) {
      NewtonSystem system = new NewtonSystem(rays.model, arena, monitor);
      return method == Method.SHORT_STEP
          ? shortStepFromCentre(system, goal, rays)
          : new PredictorCorrector(system, rays, settings.tolerance(), iterationLimit(), monitor)
              .run(goal, 0, monitor::report);
    }
  }

  private int iterationLimit() {
    return settings.maxIterations().orElse(PredictorCorrector.DEFAULT_ITERATION_LIMIT);
  }

  private Candidate shortStepFromCentre(NewtonSystem system, Goal goal, Rays rays) {
    Candidate centre = findCentre(system, rays);
    int steps = centre.effort().iterations();
    if (centre.claim() != Status.OPTIMAL && (monitor.outOfTime() || rays.hasProof())) {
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
  private Candidate findCentre(NewtonSystem system, Rays rays) {
    double tolerance = 1e-10;
    Goal centred =
        point ->
            Math.max(
                point.measures().worstResidual(),
                tolerance * system.distanceFromCentre(1) / CENTRED);
    int limit = PredictorCorrector.DEFAULT_ITERATION_LIMIT;
    return new PredictorCorrector(system, rays, tolerance, limit, monitor)
        .run(centred, 1, step -> {});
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
