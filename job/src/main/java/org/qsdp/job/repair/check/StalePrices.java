package org.qsdp.job.repair.check;

import java.util.List;
import java.util.Optional;
import org.qsdp.option.Spelling;

/** A price that stopped moving, as when a feed repeats the last one of a suspended share. */
final class StalePrices implements DataCheck {
  /** With the first price, two weeks. Prices carried over Christmas stand for less. */
  private static final int FEWEST_REPEATS = 9;

  /** A price that still stands on the as-of day counts sooner: after a week. */
  private static final int FEWEST_REPEATS_AT_END = 5;

  /** A thinly traded price often rests. A run counts if its other days make it this unlikely. */
  private static final double CHANCE = 1e-3;

  @Override
  public String kind() {
    return "stale";
  }

  @Override
  public List<Finding> find(Evidence evidence) {
    return evidence.members().stream()
        .flatMap(quotes -> longestRun(evidence, quotes).stream())
        .toList();
  }

  private static Optional<Finding> longestRun(Evidence evidence, Quotes quotes) {
    double[] values = quotes.values;
    int lead = evidence.hasPrices() ? 1 : 0;
    int resting = 0;
    int longest = 0;
    int end = 0;
    for (int k = lead, run = 0; k < values.length; k++) {
      run = values[k] == (evidence.hasPrices() ? values[k - 1] : 0) ? run + 1 : 0;
      resting += run > 0 ? 1 : 0;
      int fewest = k == values.length - 1 ? FEWEST_REPEATS_AT_END : FEWEST_REPEATS;
      if (run >= fewest && run >= longest) {
        longest = run;
        end = k;
      }
    }
    double shareElsewhere = (resting - longest) / Math.max(1.0, values.length - lead - longest);
    if (longest == 0 || values.length * Math.pow(shareElsewhere, longest) > CHANCE) {
      return Optional.empty();
    }
    int start = end + 1 - longest - lead;
    String from = evidence.day(quotes.rows[start]);
    String when =
        end == values.length - 1
            ? "from " + from + " on"
            : "from " + from + " to " + evidence.day(quotes.rows[end]);
    String message =
        "The %s of %s stays at %s %s."
            .formatted(evidence.noun(), quotes.asset, Spelling.shortest(values[end]), when);
    return Optional.of(new Finding(quotes.asset, quotes.rows[start], message));
  }

  @Override
  public String inCommon(Evidence evidence) {
    return "have a price that stopped moving";
  }

  @Override
  public String advice(Evidence evidence) {
    return "A stale price draws correlations towards 0; leave such days empty.";
  }
}
