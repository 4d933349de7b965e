package org.qsdp.ncm;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Finds sets of assets of which every two are linked. The search is greedy, so it may miss some.
 */
public final class Cliques {
  /** A symmetric relation, asked for row > column. */
  @FunctionalInterface
  public interface Link {
    boolean joins(int row, int column);
  }

  /** A cover stops when factorising its cliques would cost this many factorisations of order n. */
  private static final double COVER_WORK = 4;

  /** It allows as much work for a small matrix as for one of this order. */
  private static final int SMALL_ORDER = 150;

  private final BitSet[] neighbours;

  /** The graph of these links on n assets. */
  public Cliques(int n, Link link) {
    neighbours = new BitSet[n];
    for (int i = 0; i < n; i++) {
      neighbours[i] = new BitSet(n);
    }
    for (int j = 0; j < n; j++) {
      for (int i = j + 1; i < n; i++) {
        if (link.joins(i, j)) {
          neighbours[i].set(j);
          neighbours[j].set(i);
        }
      }
    }
  }

  /** A large clique: it takes the assets in the order of how many links they have. */
  public int[] large() {
    BitSet all = new BitSet();
    all.set(0, neighbours.length);
    return grow(new BitSet(), all).stream().toArray();
  }

  /** Maximal cliques that between them hold every link, as far as the work allows. */
  public List<int[]> cover() {
    int n = neighbours.length;
    List<int[]> cliques = new ArrayList<>();
    BitSet[] uncovered = new BitSet[n];
    for (int i = 0; i < n; i++) {
      uncovered[i] = (BitSet) neighbours[i].clone();
    }
    double work = COVER_WORK * Math.pow(Math.max(n, SMALL_ORDER), 3);
    for (int i = 0; i < n; i++) {
      for (int j = uncovered[i].nextSetBit(0); j >= 0 && work > 0; j = uncovered[i].nextSetBit(j)) {
        BitSet pair = new BitSet();
        pair.set(i);
        pair.set(j);
        BitSet candidates = (BitSet) neighbours[i].clone();
        candidates.and(neighbours[j]);
        // Ranking a candidate takes a pass over its row.
        work -= (double) candidates.cardinality() * n;
        BitSet clique = grow(pair, candidates);
        clique.stream().forEach(member -> uncovered[member].andNot(clique));
        work -= Math.pow(clique.cardinality(), 3);
        cliques.add(clique.stream().toArray());
      }
    }
    return cliques;
  }

  /** Adds candidates to the clique, first those with most links to the other candidates. */
  private BitSet grow(BitSet clique, BitSet candidates) {
    long[] ranked =
        candidates.stream()
            .mapToLong(i -> -((long) linksAmong(i, candidates) << Integer.SIZE) + i)
            .sorted()
            .toArray();
    for (long rankAndAsset : ranked) {
      int asset = (int) rankAndAsset;
      if (candidates.get(asset)) {
        clique.set(asset);
        candidates.and(neighbours[asset]);
      }
    }
    return clique;
  }

  private int linksAmong(int asset, BitSet others) {
    BitSet shared = (BitSet) neighbours[asset].clone();
    shared.and(others);
    return shared.cardinality();
  }
}
