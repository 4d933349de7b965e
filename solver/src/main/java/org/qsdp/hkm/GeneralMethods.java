package org.qsdp.hkm;

import java.util.Optional;
import java.util.function.Function;
import org.qsdp.hkm.block.BlockRows;
import org.qsdp.hkm.newton.NewtonSystem;
import org.qsdp.hkm.newton.SchurRoot;
import org.qsdp.hkm.newton.StandardForm;
import org.qsdp.hkm.newton.Units;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Candidate;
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
  /** The working matrices, the best iterate and the result, in copies of X on the heap. */
  private static final int HEAP_COPIES = 17;

  /** A column costs its array's header in every matrix, and its share of the Lanczos vectors. */
  private static final int HEAP_PER_COLUMN = 250;

  /** An entry of the data is held by the problem, by its split form and by the method. */
  private static final int HEAP_PER_NONZERO = 8;

  /** The vectors of order m + l, most of them those of the refinement. */
  private static final int HEAP_PER_ROW = 64;

  /** LAPACK's workspace for an eigendecomposition. */
  private static final int WORKSPACE_PER_COLUMN = 80;

  private final Settings settings;
  private final Kernels kernels;
  private final Monitor monitor;

  /** The kernels stay open, and belong to the caller. */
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
    double heap =
        HEAP_COPIES * entries
            + HEAP_PER_COLUMN * columns
            + (double) HEAP_PER_NONZERO * shape.nonzeros()
            + HEAP_PER_ROW * rows;

    double blocks = 2 * entries + 3 * largest * largest;
    double bases = method == Method.SHORT_STEP ? entries + 2 * largest * largest : 0;
    // Dense rows are held once as a triangle, with their zeros, and once scaled, as a square.
    double denseRows = Math.min(3.0 * shape.nonzeros() / BlockRows.DENSE, 2 * entries * rows);
    double schur = rows * rows + denseRows + SchurRoot.doubles(rows, entries);
    return MemoryNeed.ofDoubles(
        heap, schur + blocks + bases + WORKSPACE_PER_COLUMN * columns + rows);
  }

  /** Runs the method to an optimum, a ray, a limit or a stall. The result is not yet checked. */
  public Candidate solve(QsdpProblem problem, Method method) {
    Optional<BlockSplit> split = BlockSplit.of(problem);
    QsdpProblem onTrueBlocks = split.isPresent() ? split.get().problem() : problem;
    Candidate found = solve(onTrueBlocks, method, new Goal.Optimum(), Units::ofData);
    return split.isPresent() ? split.get().join(found) : found;
  }

  /** Runs the short-step method from the caller's point. */
  public Candidate solveFrom(QsdpProblem problem, Point start) {
    ShortStepStart starter = new ShortStepStart(settings, monitor);
    try (Kernels arena = kernels.nested()) {
      return settings
          .shortStep()
          .violation(problem.order())
          .map(ShortStepStart::refuse)
          .orElseGet(() -> starter.runFrom(problem, start, arena));
    }
  }

  /**
   * Runs the method until the caller's goal is met, on the problem's blocks as they are. The
   * problem should be of size 1, as the measures are in {@link Units#absolute absolute units}.
   */
  public Candidate solve(QsdpProblem problem, Method method, Goal goal) {
    return solve(problem, method, goal, Units::absolute);
  }

  private Candidate solve(
      QsdpProblem problem, Method method, Goal goal, Function<StandardForm, Units> units) {
    Optional<String> violation = settings.shortStep().violation(problem.order());
    if (method == Method.SHORT_STEP && violation.isPresent()) {
      return ShortStepStart.refuse(violation.get());
    }
    try (Kernels arena = kernels.nested()) {
      StandardForm model = new StandardForm(problem, arena);
      if (!model.inRange) {
        String reason = "The data reach beyond 1e100, or a matrix lies below 1e-100. Rescale them.";
        return new Candidate(Status.NUMERICAL_ERROR, null, Effort.NONE, reason);
      }
      Rays rays = new Rays(model);
      Candidate found = run(method, goal, units.apply(model), rays);
      return found.claim() == Status.NUMERICAL_ERROR ? afterStall(problem, rays, found) : found;
    }
  }

  private Candidate afterStall(QsdpProblem problem, Rays rays, Candidate found) {
    RaySearch search = new RaySearch(problem, rays, found.effort(), kernels, monitor);
    int limit = iterationLimit(found.effort());
    Effort effort = search.run(limit);
    Status stall = effort.iterations() >= limit ? Status.ITERATION_LIMIT : Status.NUMERICAL_ERROR;
    Status end = monitor.outOfTime() ? Status.TIME_LIMIT : stall;
    return rays.hasProof()
        ? rays.proof(effort)
        : new Candidate(end, found.point(), effort, found.message());
  }

  private Candidate run(Method method, Goal goal, Units units, Rays rays) {
    try (Kernels arena = kernels.nested()) {
      NewtonSystem system = new NewtonSystem(rays.model, units, arena, monitor);
      return method == Method.SHORT_STEP
          ? new ShortStepStart(settings, monitor).runFromCentre(system, goal, rays)
          : new PredictorCorrector(
                  system, rays, settings.tolerance(), iterationLimit(Effort.NONE), monitor)
              .run(goal, 0, monitor::report);
    }
  }

  /** The user's limit covers all the runs together. The default one is for each. */
  private int iterationLimit(Effort spent) {
    return settings
        .maxIterations()
        .orElse(spent.iterations() + PredictorCorrector.DEFAULT_ITERATION_LIMIT);
  }
}
