package org.qsdp.job.sweep;

import java.io.Serializable;

/**
 * One line of a sweep's table: a method on the instances of a run of consecutive seeds.
 *
 * @param cost the estimated seconds for one instance
 */
record Cell(Recipe recipe, Variant variant, long firstSeed, int repeats, double cost)
    implements Serializable {

  /** Whether the two have an instance id in common. */
  boolean sharesSeedsWith(Cell other) {
    return firstSeed < other.firstSeed + other.repeats && other.firstSeed < firstSeed + repeats;
  }
}
