package org.qsdp.job.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.job.repair.estimate.Estimation;
import org.qsdp.job.repair.estimate.PairwiseCorrelation;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.SymmetricMatrix;

/** One portfolio's correlations on one date, with the scenario written over them. */
final class Estimate {
  private final Members members;
  private final PairwiseCorrelation pairwise;
  private final Estimation estimation;
  private final int order;

  /** By {@link #key}. */
  private final Map<Long, Double> fixed = new HashMap<>();

  private final List<Scenario.Pair> notFixed = new ArrayList<>();

  Estimate(
      Members members,
      PairwiseCorrelation pairwise,
      Map<Scenario.Pair, Double> scenario,
      Estimation estimation) {
    this.members = members;
    this.pairwise = pairwise;
    this.estimation = estimation;
    this.order = members.assets().size();
    Map<String, Integer> rowOf = new HashMap<>();
    members.assets().forEach(asset -> rowOf.put(asset, rowOf.size()));
    scenario.forEach(
        (pair, correlation) -> {
          Integer first = rowOf.get(pair.first());
          Integer second = rowOf.get(pair.second());
          if (first == null || second == null) {
            notFixed.add(pair);
          } else {
            fixed.put(key(first, second), correlation);
          }
        });
  }

  /** The problem to solve; as a covariance, it has each asset's own sample variance. */
  NcmProblem problem(Map<String, Double> trust, boolean covariance) {
    double[] scale =
        members.returns().stream()
            .mapToDouble(each -> covariance ? each.volatility() : 1)
            .toArray();
    NcmProblem problem =
        NcmProblem.of(SymmetricMatrix.of(order, (i, j) -> correlation(i, j) * scale[i] * scale[j]))
            .withLabels(members.assets());
    double[] weights =
        members.assets().stream().mapToDouble(a -> trust.getOrDefault(a, 1.0)).toArray();
    if (Arrays.stream(weights).anyMatch(weight -> weight != 1)) {
      problem = problem.withAssetWeights(weights);
    }
    if (estimation.weighting() == Estimation.Weighting.OVERLAP && hasGaps()) {
      problem = problem.withEntryWeights(overlapWeights());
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
    for (int j = 0; j < order; j++) {
      for (int i = j + 1; i < order; i++) {
        if (Double.isNaN(correlation(i, j)) && count++ < Listing.SHOWN) {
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

  private double correlation(int i, int j) {
    double estimate = pairwise.correlations().get(i, j);
    return fixed.isEmpty() ? estimate : fixed.getOrDefault(key(i, j), estimate);
  }

  /** Without a gap every weight is 1, and the plain problem is solved much faster. */
  private boolean hasGaps() {
    return members.returns().stream().anyMatch(series -> series.count() < estimation.window());
  }

  private double[][] overlapWeights() {
    return SymmetricMatrix.of(
            order, (i, j) -> Math.sqrt(pairwise.overlaps().get(i, j) / estimation.window()))
        .toArray();
  }

  private boolean[][] fixedMask() {
    boolean[][] mask = new boolean[order][order];
    fixed.keySet().forEach(key -> mask[(int) (key / order)][(int) (key % order)] = true);
    return mask;
  }

  private long key(int i, int j) {
    return (long) Math.max(i, j) * order + Math.min(i, j);
  }
}
