package org.qsdp.job.plan;

import java.util.Locale;

/** Which parts of a solution the results keep. */
public enum Solutions {
  NONE,
  PRIMAL,
  ALL;

  /** The name on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
