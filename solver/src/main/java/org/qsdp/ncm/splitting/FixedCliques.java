package org.qsdp.ncm.splitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.qsdp.problem.NcmProblem;

/** Finds disjoint sets of assets whose correlations are all fixed, greedily. */
final class FixedCliques {
  /** Smaller blocks converge as fast entry by entry. */
  private static final int SMALLEST = 4;

  private FixedCliques() {}

  /** Each set grows from the asset with most fixed entries that is in none yet. */
  static List<int[]> of(NcmProblem problem) {
    List<int[]> cliques = new ArrayList<>();
    if (!problem.hasFixed()) {
      return cliques;
    }
    int n = problem.order();
    long[] degrees = new long[n];
    Arrays.setAll(degrees, i -> IntStream.range(0, n).filter(j -> problem.isFixed(i, j)).count());
    List<Integer> left =
        new ArrayList<>(
            IntStream.range(0, n).filter(i -> degrees[i] >= SMALLEST - 1).boxed().toList());
    left.sort(Comparator.comparingLong(i -> -degrees[i]));
    while (!left.isEmpty()) {
      List<Integer> clique = new ArrayList<>();
      for (int asset : left) {
        if (clique.stream().allMatch(member -> problem.isFixed(asset, member))) {
          clique.add(asset);
        }
      }
      if (clique.size() < SMALLEST) {
        left.remove(0);
      } else {
        left.removeAll(clique);
        cliques.add(clique.stream().mapToInt(Integer::intValue).toArray());
      }
    }
    return cliques;
  }
}
