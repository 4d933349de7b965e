package org.qsdp.ncm;

import org.qsdp.problem.Point;

/** The checker, as a method sees it: a method goes on until a point of its is accepted. */
@FunctionalInterface
public interface AcceptanceCheck {
  /** Checks a point in the problem's own terms. */
  Ruling judge(Point point);

  /** Whether a point would be optimal, from a method that can offer no better one. */
  default boolean acceptsAsLast(Point point) {
    return judge(point) == Ruling.ACCEPTED;
  }

  /** What the checker makes of a point. */
  enum Ruling {
    ACCEPTED,
    /** The gap, a residual or the distance from the bound is above the tolerance. */
    INACCURATE,
    /** Those are met, but X with its constraints written in is not safely definite. */
    UNUSABLE
  }
}
