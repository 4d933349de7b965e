package org.qsdp.ncm.unknown;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.qsdp.ncm.AssetNames;
import org.qsdp.problem.NcmProblem;

/** Tells the user which entries of X were not in the input. */
public final class FilledEntries {
  /** More would not be read. The input shows the others. */
  private static final int MOST_NAMED = 12;

  private FilledEntries() {}

  /** A warning that names the unknown entries, and one for the variables that have no other. */
  public static List<String> warnings(NcmProblem problem) {
    if (!problem.hasUnknowns()) {
      return List.of();
    }
    int n = problem.order();
    int[] unknowns = new int[n];
    long count = 0;
    List<String> named = new ArrayList<>();
    double[] g = new double[n];
    for (int j = 0; j < n; j++) {
      problem.matrix().readLowerColumn(j, g);
      for (int i = j + 1; i < n; i++) {
        if (Double.isNaN(g[i])) {
          unknowns[i]++;
          unknowns[j]++;
          if (++count <= MOST_NAMED) {
            named.add("(" + AssetNames.of(problem, j, i) + ")");
          }
        }
      }
    }
    String filled =
        (count == 1 ? "1 unknown entry was" : count + " unknown entries were")
            + " filled: "
            + String.join(", ", named)
            + (count > MOST_NAMED ? " and " + (count - MOST_NAMED) + " more." : ".");
    int[] blank = IntStream.range(0, n).filter(i -> unknowns[i] == n - 1).toArray();
    return blank.length == 0
        ? List.of(filled)
        : List.of(
            filled,
            "These variables are wholly unknown, so none of their correlations comes from data: "
                + AssetNames.of(problem, blank)
                + ".");
  }
}
