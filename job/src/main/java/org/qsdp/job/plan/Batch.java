package org.qsdp.job.plan;

import java.io.Serializable;
import java.util.List;

/**
 * The units that one task solves and writes to one file.
 *
 * @param number its place in the schedule, which names the file
 */
public record Batch(int number, List<Integer> units) implements Serializable {
  public Batch {
    units = List.copyOf(units);
  }
}
