package org.qsdp.job.plan;

import org.qsdp.Solver;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;

/**
 * Rough solving times on one core, in seconds. They order the work and size the batches, so only
 * their proportions matter much.
 */
public final class Cost {
  /** Opening a file. */
  public static final double FILE = 1e-3;

  private static final double ROW = 5e-5;

  /** Gaps, overlap weights and a fixed block each take up to this many plain solves. */
  private static final double ENTRYWISE = 3;

  /** Path following takes about this many times as long as a fast path. */
  private static final double PATH_FOLLOWING = 5;

  private Cost() {}

  /** The time to load and solve a problem of this shape. */
  public static double of(Shape shape, Settings settings) {
    if (shape.pastLimit().isPresent()) {
      return ROW;
    }
    double n = (double) shape.order();
    double seconds =
        switch (Solver.with(settings).methodFor(shape)) {
          case SHORT_STEP -> 60 * Math.sqrt(n) * newtonStep(shape);
          case PREDICTOR_CORRECTOR -> 18 * newtonStep(shape);
          default -> recentred(shape, settings.fastPaths());
        };
    double limit = settings.timeLimit().map(time -> time.toMillis() / 1e3).orElse(seconds);
    return ROW + Math.min(seconds, limit);
  }

  /** Loading, and a few eigendecompositions. */
  private static double recentred(Shape shape, boolean fastPaths) {
    double n = (double) shape.order();
    double plain = 1e-6 * n * Math.min(n, 30) + 3e-7 * n * n + 3e-10 * n * n * n;
    boolean entrywise = shape instanceof Shape.Ncm ncm && ncm.entrywise();
    return plain * (entrywise ? ENTRYWISE : 1) * (fastPaths ? 1 : PATH_FOLLOWING);
  }

  /** Forming and factorising the Schur complement, and the products on each block. */
  private static double newtonStep(Shape shape) {
    double rows;
    double blocks = 0;
    if (shape instanceof Shape.General general) {
      rows = (double) (general.m() + general.l());
      for (int size : general.blockSizes()) {
        blocks += size < 0 ? -size : Math.pow(size, 3);
      }
    } else {
      rows = shape.order() * (shape.order() + 1.0) / 2;
      blocks = Math.pow((double) shape.order(), 3);
    }
    return 1e-4 + 1e-9 * blocks + 1e-8 * rows * rows + 1.5e-11 * rows * rows * rows;
  }
}
