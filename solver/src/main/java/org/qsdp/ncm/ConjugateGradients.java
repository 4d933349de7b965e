package org.qsdp.ncm;

import org.qsdp.linalg.Vectors;
import org.qsdp.problem.Monitor;

/** Preconditioned conjugate gradients, which counts its steps over all its solves. */
public final class ConjugateGradients {
  /** A symmetric, positive semidefinite map. */
  @FunctionalInterface
  public interface Operator {
    void apply(double[] vector, double[] image);

    /** Multiplies each entry by its factor. */
    static Operator diagonal(double[] factors) {
      return (vector, image) -> {
        for (int i = 0; i < image.length; i++) {
          image[i] = factors[i] * vector[i];
        }
      };
    }
  }

  private final Monitor monitor;
  private long steps;
  private boolean converged;

  ConjugateGradients(Monitor monitor) {
    this.monitor = monitor;
  }

  /**
   * Solves until the residual, in the preconditioner's norm, has shrunk by the forcing term. Where
   * it stops sooner, the answer is still a descent direction.
   */
  public double[] solve(
      Operator matrix, Operator preconditioner, double[] rhs, double forcing, int limit) {
    double[] solution = new double[rhs.length];
    double[] residual = rhs.clone();
    double[] direction = new double[rhs.length];
    double[] image = new double[rhs.length];
    preconditioner.apply(residual, direction);
    double size = Vectors.dot(residual, direction);
    double goal = forcing * forcing * size;
    for (int step = 0; step < limit && size > goal && !monitor.outOfTime(); step++) {
      steps++;
      matrix.apply(direction, image);
      double curvature = Vectors.dot(direction, image);
      if (!(curvature > 0)) {
        converged = false;
        return step == 0 ? direction : solution;
      }
      Vectors.addScaled(size / curvature, direction, solution);
      Vectors.addScaled(-size / curvature, image, residual);
      preconditioner.apply(residual, image);
      double previous = size;
      size = Vectors.dot(residual, image);
      double kept = size / previous;
      for (int i = 0; i < direction.length; i++) {
        direction[i] = image[i] + kept * direction[i];
      }
    }
    converged = size <= goal;
    return solution;
  }

  long steps() {
    return steps;
  }

  /** Whether the last solve met its forcing term. */
  public boolean converged() {
    return converged;
  }
}
