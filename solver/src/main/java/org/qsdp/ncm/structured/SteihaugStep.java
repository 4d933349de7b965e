package org.qsdp.ncm.structured;

/**
 * A step that lowers the model inside the trust region, by Steihaug's conjugate gradients. Lengths
 * are in the preconditioner's norm.
 *
 * @param gain the fall in the model
 * @param onEdge whether the step ends on the edge of the region
 */
record SteihaugStep(ThinMatrix move, double length, double gain, boolean onEdge) {
  /** Beyond this, a new model serves better than a more exact step. */
  private static final int MAX_PRODUCTS = 200;

  /** rᵀz has to fall by this factor. */
  private static final double FORCING = 0.01;

  /** Below this error the factor falls with it. Above it, the model is too poor to solve well. */
  private static final double SUPERLINEAR_BELOW = 1e-5;

  /** The length of the preconditioned gradient, which serves as the first radius. */
  static double firstRadius(NewtonModel model) {
    ThinMatrix z = model.gradient().copy();
    model.precondition(model.gradient(), z);
    return Math.sqrt(z.dot(model.gradient()));
  }

  static SteihaugStep of(NewtonModel model, double radius, double tolerance, DescentCounter work) {
    ThinMatrix r = model.gradient().copy();
    ThinMatrix u = ThinMatrix.zeros(r.height(), r.width());
    ThinMatrix d = u.copy();
    ThinMatrix scratch = u.copy();
    model.precondition(r, d);
    double rz = r.dot(d);
    d.scale(-1);
    double goal = rz * FORCING * Math.min(1, model.error(r) / SUPERLINEAR_BELOW);
    // The inner products of the step u and the direction d follow from recurrences.
    double uu = 0;
    double ud = 0;
    double dd = rz;
    double gain = 0;
    for (int products = 1; ; products++) {
      model.multiplyHessian(d, scratch);
      work.countProduct();
      double curvature = d.dot(scratch);
      double toEdge = (Math.sqrt(ud * ud + dd * (radius * radius - uu)) - ud) / dd;
      boolean onEdge = curvature * toEdge <= rz;
      double alpha = onEdge ? toEdge : rz / curvature;
      u.addScaled(alpha, d);
      r.addScaled(alpha, scratch);
      uu += alpha * (2 * ud + alpha * dd);
      gain += alpha * (rz - alpha * curvature / 2);

      model.precondition(r, scratch);
      double next = r.dot(scratch);
      boolean solved = !(next > goal) || model.error(r) <= tolerance / 2;
      if (onEdge || solved || products == MAX_PRODUCTS || work.outOfTime()) {
        return new SteihaugStep(u, Math.sqrt(uu), gain, onEdge);
      }
      double beta = next / rz;
      rz = next;
      ud = beta * (ud + alpha * dd);
      dd = rz + beta * beta * dd;
      d.scale(beta);
      d.addScaled(-1, scratch);
    }
  }
}
