package org.qsdp.job.repair.history;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.qsdp.job.repair.estimate.Series;

/**
 * A history of prices or returns.
 *
 * @param dates ascending, without repeats
 * @param quoted the dates on which some asset of the file has a value
 * @param columns each asset's value on each date, or NaN, in the file's order
 */
public record Panel(
    Quantity quantity, List<LocalDate> dates, List<LocalDate> quoted, Map<String, double[]> columns)
    implements Serializable {
  /** The dates from the first index up to, not including, the second. */
  public Panel slice(int from, int to) {
    Map<String, double[]> part = new LinkedHashMap<>();
    columns.forEach((asset, values) -> part.put(asset, Arrays.copyOfRange(values, from, to)));
    List<LocalDate> kept = List.copyOf(dates.subList(from, to));
    return new Panel(
        quantity, kept, quoted.stream().filter(Set.copyOf(kept)::contains).toList(), part);
  }

  public int indexOf(LocalDate date) {
    return Collections.binarySearch(dates, date);
  }

  public boolean has(String asset) {
    return columns.containsKey(asset);
  }

  /** The index of the first date that a window of this many returns, up to the last, reads. */
  public int firstRead(int last, int window) {
    return Math.max(0, last - window + (quantity == Quantity.PRICES ? 0 : 1));
  }

  /** The last returns up to the date with this index; fewer where the history is shorter. */
  public Series returns(String asset, int last, int window) {
    double[] values = read(asset, last, window);
    if (quantity == Quantity.RETURNS) {
      return new Series(values);
    }
    double[] returns = new double[values.length - 1];
    for (int t = 1; t < values.length; t++) {
      double ratio = values[t] / values[t - 1];
      boolean known = values[t] > 0 && values[t - 1] > 0 && Double.isFinite(ratio);
      returns[t - 1] = known ? ratio - 1 : Double.NaN;
    }
    return new Series(returns);
  }

  /** The dates in that window on which the asset's price is zero or less. */
  public List<LocalDate> nonPositivePrices(String asset, int last, int window) {
    List<LocalDate> found = new ArrayList<>();
    if (quantity == Quantity.PRICES) {
      double[] prices = read(asset, last, window);
      for (int t = 0; t < prices.length; t++) {
        if (prices[t] <= 0) {
          found.add(dates.get(firstRead(last, window) + t));
        }
      }
    }
    return found;
  }

  private double[] read(String asset, int last, int window) {
    double[] values = Objects.requireNonNull(columns.get(asset), asset);
    return Arrays.copyOfRange(values, firstRead(last, window), last + 1);
  }
}
