package org.qsdp.hkm;

import org.jspecify.annotations.Nullable;
import org.qsdp.hkm.newton.NewtonSystem;
import org.qsdp.hkm.newton.SchurRoot;
import org.qsdp.problem.Point;

/**
 * Decides when a run changes from the Cholesky factor of the Schur matrix to its {@link SchurRoot}.
 *
 * <p>A step along an inaccurate direction can do harm that later steps cannot undo. So the square
 * root takes over at the iterate where the first such direction was found. If it is cheap, that
 * happens at once. Otherwise the run goes on, as it often ends well, and comes back if it stalls.
 */
final class RootFallback {
  /** A pass over the square root with up to this many multiply-adds takes about 20 ms. */
  private static final double CHEAP = 5e8;

  private final NewtonSystem system;
  private final boolean cheap;
  private boolean available;
  private @Nullable Point lastSoundPoint;

  /** Unless it is allowed, the fallback does nothing. */
  RootFallback(NewtonSystem system, boolean allowed) {
    this.system = system;
    double rows = system.model.rows;
    available = allowed && SchurRoot.doubles(rows, system.model.entries) > 0;
    cheap = system.model.entries * rows * rows <= CHEAP;
  }

  /** Notes an inaccurate direction at the present point, and says whether to drop it. */
  boolean rejectsInaccurateDirection() {
    if (available && !cheap && lastSoundPoint == null) {
      lastSoundPoint = system.point.toPoint();
    }
    return available && cheap;
  }

  /** Changes to the square root, at a factorised point. False if that is spent or impossible. */
  boolean engage() {
    if (!available) {
      return false;
    }
    available = false;
    if (lastSoundPoint != null) {
      system.point.read(lastSoundPoint);
    }
    system.switchToSquareRoot();
    return system.factorisePoint();
  }
}
