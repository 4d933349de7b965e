package org.qsdp.io.matrix;

/** What the entries of a matrix may be, besides finite numbers and unknown. */
public enum Entries {
  NUMBERS,
  /** Infinite too, which is no bound. */
  BOUNDS,
  /** True and false too, as 1 and 0. */
  FLAGS
}
