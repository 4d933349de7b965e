package org.qsdp.job.repair.history;

import java.util.Locale;

/** What the numbers of a history are. */
public enum Quantity {
  PRICES,
  RETURNS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
