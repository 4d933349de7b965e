package org.qsdp.job.repair.check;

import java.util.ArrayList;
import java.util.List;
import org.qsdp.io.Listing;
import org.qsdp.option.Spelling;

/** Numbers that count as missing: a price of zero or less, or a usual gap code among returns. */
final class DroppedValues implements DataCheck {
  /** About half of all returns are negative, and hardly any price is. */
  private static final double SHARE_AMONG_RETURNS = 0.25;

  @Override
  public String kind() {
    return "dropped";
  }

  @Override
  public List<Finding> find(Evidence evidence) {
    List<Finding> findings = new ArrayList<>();
    for (String asset : evidence.held()) {
      double[] values = evidence.panel().column(asset);
      List<Integer> rows = new ArrayList<>();
      for (int row = evidence.window().firstRow(); row <= evidence.window().asOfRow(); row++) {
        if (!Double.isNaN(values[row]) && !evidence.panel().quantity().isValue(values[row])) {
          rows.add(row);
        }
      }
      if (!rows.isEmpty()) {
        String what =
            evidence.hasPrices()
                ? "zero or negative"
                : "the gap code " + Spelling.shortest(values[rows.get(0)]);
        List<String> first = rows.stream().limit(Listing.SHOWN).map(evidence::day).toList();
        String message =
            "The %s of %s is %s, and counts as missing, on %s."
                .formatted(evidence.noun(), asset, what, Listing.brief(first, rows.size()));
        findings.add(new Finding(asset, rows.get(0), message));
      }
    }
    return findings;
  }

  @Override
  public String inCommon(Evidence evidence) {
    return evidence.hasPrices()
        ? "have prices of zero or less, which count as missing"
        : "have the gap code -99.99 or -999, which counts as missing";
  }

  @Override
  public String advice(Evidence evidence) {
    if (!evidence.hasPrices()) {
      return "Name the code with --missing to confirm it.";
    }
    long numbers = 0;
    long negative = 0;
    for (String asset : evidence.held()) {
      double[] values = evidence.panel().column(asset);
      for (int row = evidence.window().firstRow(); row <= evidence.window().asOfRow(); row++) {
        numbers += Double.isNaN(values[row]) ? 0 : 1;
        negative += values[row] < 0 ? 1 : 0;
      }
    }
    return negative > SHARE_AMONG_RETURNS * numbers
        ? "If these are returns, give --returns in place of --prices."
        : "";
  }
}
