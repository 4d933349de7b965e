package org.qsdp.job.repair.check;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.qsdp.io.Listing;
import org.qsdp.job.repair.estimate.Series;
import org.qsdp.job.repair.window.Window;
import org.qsdp.job.results.DataWarning;
import org.qsdp.problem.SymmetricMatrix;

/**
 * What the data checks found in one portfolio's window.
 *
 * @param byAsset every finding
 * @param lines the same for a person to read; many findings of one kind share a line
 */
public record DataChecks(List<DataWarning> byAsset, List<String> lines) {
  /** The list of checks. A new one is a class, and a line here. */
  private static final List<DataCheck> ALL =
      List.of(
          new PricesAsReturns(),
          new DroppedValues(),
          new SundayTrading(),
          new MixedCalendars(),
          new ThinAsOfDay(),
          new Jumps(),
          new StalePrices(),
          new Duplicates());

  /**
   * Runs every check.
   *
   * @param held the portfolio's assets
   * @param members those that are in the estimate, in the order of the returns and correlations
   */
  public static DataChecks run(
      Window window,
      Collection<String> held,
      List<String> members,
      List<Series> returns,
      SymmetricMatrix correlations) {
    Evidence evidence =
        new Evidence(
            window,
            held.stream().filter(window.panel()::has).toList(),
            members.stream().map(asset -> new Quotes(window, asset)).toList(),
            returns,
            correlations);
    DataChecks found = new DataChecks(new ArrayList<>(), new ArrayList<>());
    ALL.forEach(check -> found.add(check, evidence));
    return found;
  }

  private void add(DataCheck check, Evidence evidence) {
    List<DataCheck.Finding> findings = check.find(evidence);
    if (findings.isEmpty()) {
      return;
    }
    for (DataCheck.Finding finding : findings) {
      byAsset.add(
          new DataWarning(
              finding.asset(), evidence.day(finding.row()), check.kind(), finding.message()));
    }
    String what =
        findings.size() > (check.isOneEvent() ? 1 : Listing.SHOWN)
            ? grouped(check, findings, evidence)
            : findings.stream().map(DataCheck.Finding::message).collect(Collectors.joining(" "));
    lines.add((what + " " + check.advice(evidence)).strip());
  }

  private static String grouped(
      DataCheck check, List<DataCheck.Finding> findings, Evidence evidence) {
    Map<String, String> firstOfAsset = new LinkedHashMap<>();
    for (DataCheck.Finding finding : findings) {
      String date = check.isOneEvent() ? "" : " (" + evidence.day(finding.row()) + ")";
      firstOfAsset.putIfAbsent(finding.asset(), finding.asset() + date);
    }
    return "%s assets %s: %s."
        .formatted(
            firstOfAsset.size(),
            check.inCommon(evidence),
            Listing.brief(List.copyOf(firstOfAsset.values())));
  }
}
