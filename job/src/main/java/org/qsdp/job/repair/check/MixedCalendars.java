package org.qsdp.job.repair.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.qsdp.job.repair.estimate.Series;

/**
 * Returns that are lost to other assets' dates. Where the calendar has a date that an asset lacks,
 * the asset's move across that date is no return.
 */
final class MixedCalendars implements DataCheck {
  /** Two countries' holidays cost less than one return in so many. */
  private static final int TOLERATED_ONE_IN = 20;

  @Override
  public String kind() {
    return "calendar";
  }

  @Override
  public List<Finding> find(Evidence evidence) {
    List<Finding> findings = new ArrayList<>();
    for (int k = 0; evidence.hasPrices() && k < evidence.members().size(); k++) {
      Series returns = evidence.returns().get(k);
      if (returns.count() < returns.days()) {
        check(evidence, evidence.members().get(k).asset, returns).ifPresent(findings::add);
      }
    }
    return findings;
  }

  private static Optional<Finding> check(Evidence evidence, String asset, Series returns) {
    int[] gaps = evidence.window().gapsBetweenPrices(asset);
    int own = returns.count() + gaps.length;
    if (TOLERATED_ONE_IN * gaps.length <= own) {
      return Optional.empty();
    }
    String message =
        "%s loses %s of its %s returns to dates on which it has no price, such as %s."
            .formatted(asset, gaps.length, own, evidence.day(gaps[0]));
    return Optional.of(new Finding(asset, gaps[0], message));
  }

  @Override
  public String inCommon(Evidence evidence) {
    return "lose over a twentieth of their returns to dates on which they have no price";
  }

  @Override
  public String advice(Evidence evidence) {
    return switch (evidence.window().sampling().calendar()) {
      case FILE -> "Give --calendar any, most or all to leave such dates out.";
      case ANY -> "Give --calendar most or --calendar all to leave such dates out.";
      case MOST, ALL -> "Give --calendar all to leave such dates out.";
    };
  }
}
