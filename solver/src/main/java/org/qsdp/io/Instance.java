package org.qsdp.io;

import java.util.List;
import org.qsdp.problem.Problem;
import org.qsdp.problem.Status;

/** One instance of a file: a problem, or the reason why there is none. */
public sealed interface Instance {
  Identity identity();

  /**
   * A problem that was read.
   *
   * @param warnings what the reader had to assume; the problem has warnings of its own
   */
  record Loaded(Identity identity, Problem problem, List<String> warnings) implements Instance {
    public Loaded {
      warnings = List.copyOf(warnings);
    }
  }

  /**
   * An instance that is {@code invalid_input} or {@code too_large}.
   *
   * @param message the file, the place in it and the cause
   */
  record Refused(Identity identity, Status status, String message) implements Instance {
    public Refused(Identity identity, InputException cause) {
      this(identity, cause.status(), cause.getMessage());
    }
  }
}
