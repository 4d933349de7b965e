package org.qsdp.ncm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.qsdp.linalg.Kernels;
import org.qsdp.linalg.Matrix;
import org.qsdp.problem.BlockMatrix;
import org.qsdp.problem.NcmProblem;
import org.qsdp.problem.Point;
import org.qsdp.problem.SymmetricMatrix;

/**
 * What multipliers Y of the hard constraints show about some of the assets. Shifted so that Z = −Y
 * ⪰ 0, they give λ_min(X) ≤ Z•X / tr Z, and the constraints alone bound Z•X from above.
 */
public final class Conflict {
  private static final int ENTRIES_NAMED = 4;

  /** A narrower proof must keep this share of the violation, so that it is far from rounding. */
  private static final double KEPT_SHARE = 0.01;

  private final NcmProblem problem;
  private final Kernels kernels;
  private final SymmetricMatrix y;
  private final int[] assets;
  private final double shift;
  private final double room;

  private Conflict(NcmProblem problem, Kernels kernels, SymmetricMatrix y, int[] assets) {
    this.problem = problem;
    this.kernels = kernels;
    this.y = y;
    this.assets = assets;
    shift = largestEigenvalue();
    double trace = 0;
    double demanded = 0;
    for (int j : assets) {
      trace += shift - y.get(j, j);
      for (int i : assets) {
        demanded += i == j || y.get(i, j) == 0 ? 0 : y.get(i, j) * held(i, j);
      }
    }
    room = 1 - problem.minEigenvalue() - (trace > 0 ? demanded / trace : 0);
  }

  /** What these multipliers of the hard constraints show about all the assets. */
  public static Conflict of(NcmProblem problem, Kernels kernels, SymmetricMatrix multipliers) {
    return new Conflict(
        problem, kernels, multipliers, IntStream.range(0, problem.order()).toArray());
  }

  /** Names the first pair whose lower bound exceeds its upper, which needs no further proof. */
  public static Optional<String> crossedBounds(NcmProblem problem) {
    for (int j = 0; problem.hasBounds() && j < problem.order(); j++) {
      for (int i = j + 1; i < problem.order(); i++) {
        if (problem.lower(i, j) > problem.upper(i, j)) {
          return Optional.of(
              "The lower bound %s on (%s) is above its upper bound %s."
                  .formatted(
                      problem.lower(i, j), AssetNames.of(problem, j, i), problem.upper(i, j)));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * No X that meets the constraints has its smallest eigenvalue further above the floor than this.
   */
  public double room() {
    return room;
  }

  /** The same conflict among as few of the assets as still show it, taken by their weight in Z. */
  public Conflict narrowed() {
    int[] heaviest =
        Arrays.stream(assets)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> y.get(i, i)))
            .mapToInt(i -> i)
            .toArray();
    for (int count = 2; count < assets.length; count += 1 + count / 8) {
      Conflict part =
          new Conflict(problem, kernels, y, Arrays.stream(heaviest, 0, count).sorted().toArray());
      if (part.room < room * KEPT_SHARE) {
        return part;
      }
    }
    return this;
  }

  /** Y and Z, scaled so that the largest entry is 1. X plays no part. */
  public Point proof() {
    int n = problem.order();
    boolean[] member = new boolean[n];
    Arrays.stream(assets).forEach(i -> member[i] = true);
    double largest =
        Arrays.stream(assets).mapToDouble(i -> shift - y.get(i, i)).max().orElseThrow();
    SymmetricMatrix ray =
        SymmetricMatrix.of(
            n,
            (i, j) -> member[i] && member[j] ? (y.get(i, j) - (i == j ? shift : 0)) / largest : 0);
    BlockMatrix z = BlockMatrix.of(SymmetricMatrix.of(n, (i, j) -> 0 - ray.get(i, j)));
    return new Point(BlockMatrix.of(), BlockMatrix.of(ray), z);
  }

  /** Names the assets, and the constraints with the largest multipliers. */
  public String message() {
    record Entry(int row, int column, double price) {}
    List<Entry> heaviest = new ArrayList<>();
    for (int j : assets) {
      for (int i : assets) {
        if (i > j && y.get(i, j) != 0) {
          heaviest.add(new Entry(i, j, Math.abs(y.get(i, j))));
          heaviest.sort(Comparator.comparingDouble(Entry::price).reversed());
          heaviest.subList(Math.min(ENTRIES_NAMED, heaviest.size()), heaviest.size()).clear();
        }
      }
    }
    String floor =
        problem.minEigenvalue() > 0
            ? " with eigenvalues of at least " + problem.minEigenvalue()
            : "";
    return "No correlation matrix%s meets the constraints on the assets %s. Those that weigh most: %s."
        .formatted(
            floor,
            AssetNames.of(problem, assets),
            heaviest.stream()
                .map(e -> describe(e.row, e.column))
                .collect(Collectors.joining("; ")));
  }

  private String describe(int i, int j) {
    String relation = problem.isFixed(i, j) ? "fixed at" : y.get(i, j) > 0 ? "at least" : "at most";
    return "(%s) %s %s".formatted(AssetNames.of(problem, j, i), relation, held(i, j));
  }

  /** The value at which the priced constraint holds an entry. */
  private double held(int i, int j) {
    if (problem.isFixed(i, j)) {
      return problem.matrix().get(i, j);
    }
    return y.get(i, j) > 0 ? problem.lower(i, j) : problem.upper(i, j);
  }

  private double largestEigenvalue() {
    int size = assets.length;
    try (Kernels arena = kernels.nested()) {
      Matrix part = arena.matrix(size, size);
      SymmetricMatrix.of(size, (i, j) -> y.get(assets[i], assets[j])).copyLowerTo(part);
      double[] values = new double[size];
      arena.eigenvalues(part, values);
      return values[size - 1];
    }
  }
}
