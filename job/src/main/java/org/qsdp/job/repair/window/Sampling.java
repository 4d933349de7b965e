package org.qsdp.job.repair.window;

import java.io.Serializable;

/**
 * How a history becomes returns.
 *
 * @param window the number N of returns
 * @param logReturns whether a return is ln(1 + r) in place of r
 */
public record Sampling(
    int window, TradingCalendar calendar, Frequency frequency, boolean logReturns)
    implements Serializable {
  /** Whether given returns are compounded or have their logarithm taken, and so need a unit. */
  public boolean needsFractions() {
    return logReturns || frequency != Frequency.DAILY;
  }
}
