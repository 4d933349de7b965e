package org.qsdp.ncm.splitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import org.qsdp.ncm.Cliques;
import org.qsdp.problem.NcmProblem;

/** Finds disjoint sets of assets whose correlations are all fixed. */
final class FixedCliques {
  /** Smaller blocks converge as fast entry by entry. */
  private static final int SMALLEST = 4;

  private FixedCliques() {}

  /** Where cliques overlap, the larger keeps the assets that they share. */
  static List<int[]> of(NcmProblem problem) {
    if (!problem.hasFixed()) {
      return List.of();
    }
    List<int[]> cover = new ArrayList<>(new Cliques(problem.order(), problem::isFixed).cover());
    cover.sort(Comparator.comparingInt(clique -> -clique.length));
    List<int[]> disjoint = new ArrayList<>();
    BitSet taken = new BitSet();
    for (int[] clique : cover) {
      int[] rest = Arrays.stream(clique).filter(asset -> !taken.get(asset)).toArray();
      if (rest.length >= SMALLEST) {
        disjoint.add(rest);
        Arrays.stream(rest).forEach(taken::set);
      }
    }
    return disjoint;
  }
}
