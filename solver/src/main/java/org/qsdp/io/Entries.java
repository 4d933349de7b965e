package org.qsdp.io;

/** What the entries of a matrix may be, besides finite numbers and unknown. */
enum Entries {
  NUMBERS,
  /** Infinite too, which is no bound. */
  BOUNDS,
  /** True and false too, as 1 and 0. */
  FLAGS
}
