package org.qsdp.job.repair.estimate;

import java.util.Arrays;
import java.util.List;
import org.qsdp.problem.SymmetricMatrix;

/**
 * sin(πτ / 2) of every pair, where τ is Kendall's τ-b over the days that both have. That is the
 * correlation parameter of a Gaussian or t copula with this τ.
 *
 * <p>The days are visited in the order of x. Those visited so far with a lower y are concordant
 * with the next, and those with a higher y are discordant. Counting them takes O(log N) a day.
 */
final class Kendall {
  private final Returns returns;
  private final List<Ranking> rankings;
  private final PlaceCounts visited;

  private Kendall(Returns returns) {
    this.returns = returns;
    rankings = returns.series().stream().map(Ranking::new).toList();
    visited = new PlaceCounts(returns.days());
  }

  static SymmetricMatrix correlations(Returns returns) {
    Kendall kendall = new Kendall(returns);
    return SymmetricMatrix.of(
        returns.assets(), (i, j) -> i == j ? 1 : Math.sin(Math.PI / 2 * kendall.tau(j, i)));
  }

  private double tau(int first, int second) {
    DaySet xDays = returns.series().get(first).present();
    DaySet yDays = returns.series().get(second).present();
    long common = xDays.countCommon(yDays);
    if (common < returns.minOverlap()) {
      return Double.NaN;
    }
    Ranking x = rankings.get(first);
    Ranking y = rankings.get(second);
    double pairs = common * (common - 1) / 2.0;
    // A constant series has only tied pairs, and gives 0 / 0.
    return concordantLessDiscordant(x, y, yDays)
        / Math.sqrt((pairs - x.tiedPairs(yDays)) * (pairs - y.tiedPairs(xDays)));
  }

  private long concordantLessDiscordant(Ranking x, Ranking y, DaySet yDays) {
    long balance = balance(x, 0, x.days.length, y, yDays);
    visited.clear();
    // Days with equal x are neither, so what they gave among themselves is taken back.
    for (int first : x.ties) {
      int end = x.endPlace[x.days[first]];
      balance -= balance(x, first, end, y, yDays);
      for (int k = first; k < end; k++) {
        visited.clearAround(y.place[x.days[k]]);
      }
    }
    return balance;
  }

  /** The pairs in which y rises less those in which it falls, along these places of x. */
  private long balance(Ranking x, int from, int to, Ranking y, DaySet yDays) {
    long balance = 0;
    int count = 0;
    for (int k = from; k < to; k++) {
      int day = x.days[k];
      if (yDays.bit(day) == 1) {
        int first = y.firstPlace[day];
        int end = y.endPlace[day];
        if (end == first + 1) {
          balance += 2 * visited.add(first) - count;
        } else {
          balance += visited.countBelow(first) - (count - visited.countBelow(end));
          visited.add(y.place[day]);
        }
        count++;
      }
    }
    return balance;
  }

  /**
   * A set of places that counts its members below any place: a bit for each place, and a complete
   * binary tree of counts over the words of bits. Every walk up the tree has the same length, so
   * the processor predicts its branches.
   */
  private static final class PlaceCounts {
    private final long[] words;

    /** Node k has the children 2k and 2k + 1. The second half are the words' own counts. */
    private final int[] tree;

    PlaceCounts(int places) {
      words = new long[Math.max(1, 2 * Integer.highestOneBit(places / Long.SIZE))];
      tree = new int[2 * words.length];
    }

    void clear() {
      Arrays.fill(words, 0);
      Arrays.fill(tree, 0);
    }

    /** Clears every count that includes this place. Doing so for all members empties the set. */
    void clearAround(int place) {
      words[place >> 6] = 0;
      for (int node = words.length + (place >> 6); node > 1; node >>= 1) {
        tree[node] = 0;
      }
    }

    /** Adds a place, and counts the members below it: each right child adds its sibling's. */
    int add(int place) {
      int count = Long.bitCount(words[place >> 6] & ((1L << place) - 1));
      words[place >> 6] |= 1L << place;
      for (int node = words.length + (place >> 6); node > 1; node >>= 1) {
        count += -(node & 1) & tree[node - 1];
        tree[node]++;
      }
      return count;
    }

    int countBelow(int place) {
      int count = Long.bitCount(words[place >> 6] & ((1L << place) - 1));
      for (int node = words.length + (place >> 6); node > 1; node >>= 1) {
        count += -(node & 1) & tree[node - 1];
      }
      return count;
    }
  }
}
