package org.qsdp.ncm;

import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.linalg.Precision;
import org.qsdp.ncm.ConjugateGradients.Operator;
import org.qsdp.ncm.Linearisation.Thin;

/**
 * Solves ΔX(ΔA) + damping ∘ ΔA = rhs on the listed entries, by conjugate gradients. It begins with
 * thin products in single precision, and turns to exact ones for good once those fail it.
 */
final class SchurSystem {
  static int QUICK_STEPS = Integer.getInteger("qs", 150);
  static int EXACT_STEPS = Integer.getInteger("es", 500);
  static double PCUT = Double.parseDouble(System.getProperty("pcut", "1e-5"));
  static double DCUT = Double.parseDouble(System.getProperty("dcut", "1e-2"));

  /** Below this order the products are too small for shortcuts to matter. */
  private static final int QUICK_FROM = 24;

  private final Equations equations;
  private final Kernels kernels;
  private final ConjugateGradients solver;
  private boolean exact;
  private Workspace workspace;

  private record Workspace(Linearisation linearisation, Matrix basis, Matrix change) {}

  SchurSystem(Equations equations, Kernels kernels, ConjugateGradients solver) {
    this.equations = equations;
    this.kernels = kernels;
    this.solver = solver;
    exact = equations.n < QUICK_FROM;
    workspace = allocate();
  }

  /** Gives up the shortcuts. Returns false if there were none left to give up. */
  boolean becomeExact() {
    if (exact) {
      return false;
    }
    if (PlainNewton.TRACE) System.out.println("   -> exact");
    exact = true;
    workspace = allocate();
    return true;
  }

  /** An infinite damping leaves its entry out. */
  double[] solve(Centre centre, Split split, double[] damping, double[] rhs, double forcing) {
    workspace.basis.copyFrom(centre.eigenvectors());
    Thin thin = exact ? new Thin(true, 0, equations.n) : Thin.of(split, PCUT, DCUT);
    workspace.linearisation.moveTo(workspace.basis, split, thin);

    // An equation counts once for each entry that it stands for, which makes the system symmetric.
    double[] inverse = gains();
    double[] diagonal = new double[rhs.length];
    double[] counted = new double[rhs.length];
    for (int e = 0; e < rhs.length; e++) {
      inverse[e] =
          1 / (equations.copies[e] * (Math.max(inverse[e], exact ? 0 : 1e-7) + damping[e]));
      diagonal[e] = Double.isInfinite(damping[e]) ? 0 : damping[e];
      counted[e] = equations.copies[e] * rhs[e];
    }
    double[] step =
        solver.solve(
            (v, image) -> apply(diagonal, v, image),
            Operator.diagonal(inverse),
            counted,
            forcing,
            exact ? EXACT_STEPS : QUICK_STEPS);
    return !solver.converged() && becomeExact()
        ? solve(centre, split, damping, rhs, forcing)
        : step;
  }

  private void apply(double[] damping, double[] v, double[] image) {
    if (isDiagonal()) {
      workspace.linearisation.applyToDiagonal(v, image);
      return;
    }
    equations.scatter(v, workspace.change);
    workspace.linearisation.applyInPlace(workspace.change);
    equations.gather(workspace.change, image);
    double[] copies = equations.copies;
    for (int e = 0; e < image.length; e++) {
      image[e] = copies[e] * (image[e] + damping[e] * v[e]);
    }
  }

  private double[] gains() {
    if (isDiagonal()) {
      return workspace.linearisation.diagonalGains();
    }
    double[] gains = new double[equations.size];
    workspace.linearisation.gains(workspace.change);
    equations.gather(workspace.change, gains);
    return gains;
  }

  private boolean isDiagonal() {
    return equations.size == equations.n;
  }

  private Workspace allocate() {
    int n = equations.n;
    Precision precision = exact ? Precision.DOUBLE : Precision.SINGLE;
    return new Workspace(
        new Linearisation(kernels, n, n, precision),
        kernels.matrix(n, n, precision),
        kernels.matrix(n, isDiagonal() ? 0 : n, precision));
  }
}
