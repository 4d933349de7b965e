package org.qsdp.io;

import java.util.Optional;
import org.qsdp.problem.Shape;

/**
 * Decides whether there is room for a problem. A reader asks before it allocates, and again
 * whenever the problem turns out larger. It checks {@link Shape#pastLimit} itself.
 */
@FunctionalInterface
public interface Admission {
  Admission ANY = shape -> Optional.empty();

  /** Why the problem may not be loaded, as a whole sentence; empty if it may. */
  Optional<String> refusal(Shape shape);
}
