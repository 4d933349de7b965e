package org.qsdp.job.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.qsdp.io.Listing;
import org.qsdp.job.repair.estimate.Estimation;
import org.qsdp.job.repair.estimate.Series;
import org.qsdp.job.results.Change;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/** One portfolio's correlations on one date, with the scenario written over them. */
final class Estimate {
  private final Members members;
  private final Estimation estimation;
  private final int order;
  private final List<Change> fixed = new ArrayList<>();
  private final List<Scenario.Pair> notFixed = new ArrayList<>();
  private final SymmetricMatrix correlations;

  Estimate(
      Members members,
      SymmetricMatrix estimated,
      Map<Scenario.Pair, Double> scenario,
      Estimation estimation) {
    this.members = members;
    this.estimation = estimation;
    this.order = members.assets().size();
    Map<String, Integer> rowOf = new HashMap<>();
    members.assets().forEach(asset -> rowOf.put(asset, rowOf.size()));
    scenario.forEach(
        (pair, value) -> {
          Integer first = rowOf.get(pair.first());
          Integer second = rowOf.get(pair.second());
          if (first == null || second == null) {
            notFixed.add(pair);
          } else if (!first.equals(second)) {
            double before = estimated.get(first, second);
            fixed.add(
                new Change(
                    Math.min(first, second),
                    Math.max(first, second),
                    Double.isNaN(before) ? null : before,
                    value));
          }
        });
    correlations = fixed.isEmpty() ? estimated : overwritten(estimated);
  }

  private SymmetricMatrix overwritten(SymmetricMatrix estimated) {
    Map<Integer, List<Change>> byFirst = fixed.stream().collect(Collectors.groupingBy(Change::row));
    return SymmetricMatrix.ofColumns(
        order,
        (j, column) -> {
          estimated.readLowerColumn(j, column);
          byFirst.getOrDefault(j, List.of()).forEach(pair -> column[pair.column()] = pair.after());
        });
  }

  /** The scenario's pairs in its own order, each with the estimate that it replaced. */
  List<Change> fixedPairs() {
    return fixed;
  }

  /**
   * The problem to solve. As a covariance, it has each asset's own sample variance.
   *
   * @param window the N of the overlap weights √(days in common / N)
   */
  NcmProblem problem(Map<String, Double> trust, int window, boolean covariance) {
    NcmProblem problem =
        NcmProblem.of(covariance ? covariances() : correlations).withLabels(members.assets());
    double scale = 1;
    if (estimation.weighting() == Estimation.Weighting.OVERLAP) {
      if (hasEqualOverlaps()) {
        // Asset weights of h give the norm of entry weights of h, and are solved much faster.
        scale = overlapWeight(0, 0, window);
      } else {
        problem =
            problem.withEntryWeights(
                SymmetricMatrix.of(order, (i, j) -> overlapWeight(i, j, window)).toArray());
      }
    }
    double[] weights = new double[order];
    for (int i = 0; i < order; i++) {
      weights[i] = scale * trust.getOrDefault(members.assets().get(i), 1.0);
    }
    if (Arrays.stream(weights).anyMatch(weight -> weight != 1)) {
      problem = problem.withAssetWeights(weights);
    }
    return fixed.isEmpty() ? problem : problem.withFixed(fixedMask());
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>(members.warnings());
    if (!notFixed.isEmpty()) {
      warnings.add(
          "Not fixed, as the matrix lacks one of the assets: " + Listing.brief(notFixed) + ".");
    }
    List<String> unknown = new ArrayList<>();
    long count = 0;
    double[] column = new double[order];
    for (int j = 0; j < order; j++) {
      correlations.readLowerColumn(j, column);
      for (int i = j + 1; i < order; i++) {
        if (Double.isNaN(column[i]) && count++ < Listing.SHOWN) {
          unknown.add("(" + members.assets().get(j) + ", " + members.assets().get(i) + ")");
        }
      }
    }
    if (count > 0) {
      warnings.add(
          "Unknown and filled in, with fewer than %s common days or constant returns on them: %s."
              .formatted(estimation.minOverlap(), Listing.brief(unknown, count)));
    }
    return warnings;
  }

  private SymmetricMatrix covariances() {
    double[] scale =
        members.returns().stream()
            .mapToDouble(each -> each.volatility(estimation.decay()))
            .toArray();
    return SymmetricMatrix.of(order, (i, j) -> correlations.get(i, j) * scale[i] * scale[j]);
  }

  /** Whether all assets have their returns on the same days, as in a window with no gaps. */
  private boolean hasEqualOverlaps() {
    Series first = members.returns().get(0);
    return members.returns().stream()
        .allMatch(each -> each.count() == first.count() && each.commonDays(first) == first.count());
  }

  private double overlapWeight(int i, int j, int window) {
    return Math.sqrt((double) members.commonDays(i, j) / window);
  }

  private boolean[][] fixedMask() {
    boolean[][] mask = new boolean[order][order];
    fixed.forEach(pair -> mask[pair.column()][pair.row()] = true);
    return mask;
  }
}
