package org.qsdp.ncm;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.qsdp.problem.NcmProblem;

/** Lists assets in a message. */
public final class AssetNames {
  private static final int MOST = 12;

  private AssetNames() {}

  /** Their labels or numbers, with commas. Past the first dozen they are only counted. */
  public static String of(NcmProblem problem, int... assets) {
    String listed =
        Arrays.stream(assets).limit(MOST).mapToObj(problem::name).collect(Collectors.joining(", "));
    return assets.length > MOST ? listed + " and " + (assets.length - MOST) + " more" : listed;
  }
}
