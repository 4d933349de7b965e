package org.qsdp.job.repair;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.job.repair.estimate.Estimation;
import org.qsdp.job.repair.estimate.Series;
import org.qsdp.job.repair.history.Panel;

/**
 * The assets of a portfolio that can be estimated on a date, in the portfolio's order.
 *
 * @param warnings name the others, and the prices that were dropped
 */
record Members(List<String> assets, List<Series> returns, List<String> warnings) {
  static Members of(Portfolio portfolio, Panel panel, int date, Estimation estimation) {
    Members members = new Members(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    for (String asset : portfolio.trust().keySet()) {
      String reason = "absent from the " + panel.quantity();
      if (panel.has(asset)) {
        members.warnOfPrices(asset, panel.nonPositivePrices(asset, date, estimation.window()));
        Series series = panel.returns(asset, date, estimation.window());
        if (series.count() < estimation.minOverlap()) {
          reason = "with fewer than " + estimation.minOverlap() + " returns in the window";
        } else if (series.isConstant()) {
          reason = "with constant returns";
        } else {
          members.assets.add(asset);
          members.returns.add(series);
          continue;
        }
      }
      leftOut.computeIfAbsent(reason, key -> new ArrayList<>()).add(asset);
    }
    leftOut.forEach(
        (reason, assets) ->
            members.warnings.add("Left out, " + reason + ": " + String.join(", ", assets) + "."));
    return members;
  }

  private void warnOfPrices(String asset, List<LocalDate> dates) {
    if (!dates.isEmpty()) {
      warnings.add(
          "The price of %s is zero or negative, and counts as missing, on %s."
              .formatted(asset, Listing.brief(dates)));
    }
  }
}
