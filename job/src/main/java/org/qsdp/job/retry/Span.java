package org.qsdp.job.retry;

/**
 * Consecutive instances of one unit of work, counted from 0.
 *
 * @param to the first that is left out, or {@link #END}
 */
public record Span(int unit, long from, long to) {
  /** The end of a unit or a source, however many instances it turns out to have. */
  public static final long END = Long.MAX_VALUE;

  /** Every instance of the unit. */
  public static Span whole(int unit) {
    return new Span(unit, 0, END);
  }
}
