package org.qsdp.job.repair;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.job.repair.estimate.Series;
import org.qsdp.job.repair.window.Window;

/**
 * The assets of a portfolio that can be estimated on a date, in the portfolio's order.
 *
 * @param warnings name the others
 */
record Members(List<String> assets, List<Series> returns, List<String> warnings) {
  static Members of(Portfolio portfolio, Window window, int minOverlap) {
    Members members = new Members(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Map<String, List<String>> leftOut = new LinkedHashMap<>();
    for (String asset : portfolio.trust().keySet()) {
      String reason;
      if (!window.panel().has(asset)) {
        reason = "absent from the " + window.panel().quantity();
      } else {
        Series series = window.returns(asset);
        if (series.count() < minOverlap) {
          reason = "with fewer than " + minOverlap + " returns in the window";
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

  /** The days on which the assets in these rows both have a return. */
  int commonDays(int row, int column) {
    return returns.get(row).commonDays(returns.get(column));
  }
}
