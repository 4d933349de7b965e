package org.qsdp.solve.stage;

import java.util.Optional;
import org.qsdp.problem.Solution.Findings;

/**
 * One way to answer an NCM problem on the correlation scale. A stage keeps no state, since all
 * solves share it.
 */
public interface Stage {
  /** The name in results, such as {@code semismooth-newton}. */
  String label();

  /**
   * Whether this is a shortcut, which {@link org.qsdp.problem.Settings#withFastPaths} can turn off.
   */
  boolean isFastPath();

  /**
   * The checked ending of the solve, or empty if this stage does not suit the problem or gives up.
   * The next stage then takes over.
   */
  Optional<Findings> attempt(StageContext context);
}
