package org.qsdp.ncm;

import org.qsdp.problem.Point;

/** The checker, as a method sees it: a method goes on until a point of its is accepted. */
@FunctionalInterface
public interface AcceptanceCheck {
  Ruling judge(Point point);

  /** What the referee makes of a point. */
  enum Ruling {
    ACCEPTED,
    /** The gap or a residual is above the tolerance. */
    INACCURATE,
    /** Those are met, but X with its constraints written in is not safely definite. */
    UNUSABLE
  }
}
