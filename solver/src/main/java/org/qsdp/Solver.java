package org.qsdp;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Optional;
import org.qsdp.annotation.Internal;
import org.qsdp.linalg.Kernels;
import org.qsdp.problem.Backend;
import org.qsdp.problem.IterationListener;
import org.qsdp.problem.MemoryNeed;
import org.qsdp.problem.Method;
import org.qsdp.problem.Monitor;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.Problem;
import org.qsdp.problem.QsdpProblem;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;
import org.qsdp.problem.Solution;
import org.qsdp.problem.Solution.Findings;
import org.qsdp.problem.Status;
import org.qsdp.solve.GeneralSolve;
import org.qsdp.solve.NcmRoute;
import org.qsdp.solve.stage.PathFollowingStage;

/**
 * Solves problems and checks the answers. A solver is immutable, and any number of threads may
 * share it.
 *
 * <pre>{@code
 * Solution solution = Solver.withDefaults().solve(NcmProblem.of(matrix).withMinEigenvalue(1e-4));
 * }</pre>
 */
public final class Solver {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Settings settings;
  private final IterationListener listener;

  private Solver(Settings settings, IterationListener listener) {
    this.settings = settings;
    this.listener = listener;
  }

  /** A solver with {@link Settings#defaults}. */
  public static Solver withDefaults() {
    return with(Settings.defaults());
  }

  /** A solver with these settings and no listener. */
  public static Solver with(Settings settings) {
    return new Solver(settings, iteration -> {});
  }

  /** The same solver, telling the listener of every iterate. */
  public Solver withListener(IterationListener listener) {
    return new Solver(settings, listener);
  }

  /** The settings of every solve. */
  public Settings settings() {
    return settings;
  }

  /**
   * Solves a problem. However the solve ends, the solution's status says so.
   *
   * @throws java.util.concurrent.CancellationException if the thread is interrupted
   * @throws IllegalStateException if the settings demand OpenBLAS and it cannot load
   */
  public Solution solve(Problem problem) {
    return solve(problem, Optional.empty());
  }

  /** Runs the short-step method from the caller's feasible point in N(γ). */
  public Solution solveFrom(QsdpProblem problem, Point start) {
    return new Solver(settings.withMethod(Method.SHORT_STEP), listener)
        .solve(problem, Optional.of(start));
  }

  /** The most memory that a problem of this shape takes with these settings. */
  public MemoryNeed memoryNeed(Shape shape) {
    Method method = methodFor(shape);
    MemoryNeed need =
        shape instanceof Shape.Ncm ncm
            ? NcmRoute.memoryNeed(ncm, method)
            : GeneralSolve.memoryNeed((Shape.General) shape, method);
    // EJML copies its operands, which takes up to as much again.
    boolean copies = backendFor(shape) == Backend.EJML;
    return copies ? need.plus(new MemoryNeed(0, need.matrices())) : need;
  }

  /** {@link #memoryNeed} by where it is allocated: with EJML the matrices count as heap. */
  @Internal
  public MemoryNeed memoryNeedByPlace(Shape shape) {
    MemoryNeed need = memoryNeed(shape);
    return backendFor(shape) == Backend.EJML ? new MemoryNeed(need.total(), 0) : need;
  }

  /** The method that these settings run on a problem of this shape; never {@code AUTO}. */
  public Method methodFor(Shape shape) {
    if (settings.method() != Method.AUTO) {
      return settings.method();
    }
    return shape instanceof Shape.Ncm ? Method.RECENTRED : Method.PREDICTOR_CORRECTOR;
  }

  private Backend backendFor(Shape shape) {
    return settings.backend().resolve(largestMatrix(shape, methodFor(shape)));
  }

  private Solution solve(Problem problem, Optional<Point> start) {
    Shape shape = problem.shape();
    Method method = methodFor(shape);
    long order = largestMatrix(shape, method);
    Backend backend = backendFor(shape);
    Optional<Findings> refusal = refusal(shape, method);
    if (refusal.isPresent()) {
      return new Solution(refusal.get(), method, backend, 0, 0);
    }
    try (Kernels kernels = backend.open(order, settings.threads())) {
      double cpuStart = cpuSeconds();
      Monitor monitor = new Monitor(settings, listener);
      Findings findings =
          problem instanceof NcmProblem ncm
              ? new NcmRoute(method, settings, kernels, monitor).solve(ncm)
              : new GeneralSolve(method, settings, kernels, monitor)
                  .solve((QsdpProblem) problem, start)
                  .from(PathFollowingStage.LABEL);
      return new Solution(
          findings, method, backend, monitor.elapsedSeconds(), cpuSeconds() - cpuStart);
    }
  }

  private Optional<Findings> refusal(Shape shape, Method method) {
    if (method == Method.RECENTRED && shape instanceof Shape.General) {
      String reason = "The recentred method solves NCM problems only. Use predictor-corrector.";
      return Optional.of(Findings.without(Status.INVALID_INPUT, reason));
    }
    return shape
        .pastLimit()
        .or(() -> pastMemoryLimit(memoryNeed(shape).total()))
        .map(reason -> Findings.without(Status.TOO_LARGE, reason));
  }

  private Optional<String> pastMemoryLimit(long need) {
    if (need <= settings.memoryLimit()) {
      return Optional.empty();
    }
    return Optional.of(
        "The solve needs %s and may use %s. Raise the memory limit."
            .formatted(MemoryNeed.describe(need), MemoryNeed.describe(settings.memoryLimit())));
  }

  /** The order of the largest matrix that the method factorises, which decides the backend. */
  private static long largestMatrix(Shape shape, Method method) {
    long n = shape.order();
    if (method == Method.RECENTRED) {
      return n;
    }
    if (shape instanceof Shape.General general) {
      return Math.max(n, general.m() + general.l());
    }
    return n * (n + 1) / 2;
  }

  private static double cpuSeconds() {
    return THREADS.getCurrentThreadCpuTime() / 1e9;
  }
}
