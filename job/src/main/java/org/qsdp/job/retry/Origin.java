package org.qsdp.job.retry;

/**
 * The instances that a row stands for, by their places in their source, counted from 0. Unlike a
 * {@link Span} it holds for any plan: a file that was forbidden is cut up once it can be read.
 *
 * @param to the first that is left out, or {@link Span#END}
 */
public record Origin(String source, long from, long to) {
  /** Whether no other row comes from the source. */
  public boolean isWholeSource() {
    return from == 0 && to == Span.END;
  }
}
