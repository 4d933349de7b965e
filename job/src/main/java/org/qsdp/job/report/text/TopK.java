package org.qsdp.job.report.text;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * The highest-scoring items of a stream, at most one for each key, in bounded memory. Ties go to
 * the first key in alphabetical order, so that the order of the stream does not pick the keys.
 */
public final class TopK<T> {
  private record Entry<T>(String key, double score, T item) {}

  private final int capacity;
  private final Map<String, Entry<T>> byKey = new HashMap<>();
  private final TreeSet<Entry<T>> ranking =
      new TreeSet<>(
          Comparator.<Entry<T>>comparingDouble(entry -> -entry.score()).thenComparing(Entry::key));

  /** Keeps at most so many items. */
  public TopK(int capacity) {
    this.capacity = capacity;
  }

  /** Considers an item. One whose score is not finite is ignored. */
  public void offer(String key, double score, T item) {
    if (!Double.isFinite(score) || (ranking.size() == capacity && score < ranking.last().score())) {
      return;
    }
    Entry<T> rival = byKey.get(key);
    if (rival != null) {
      if (rival.score() >= score) {
        return;
      }
      ranking.remove(rival);
    }
    Entry<T> entry = new Entry<>(key, score, item);
    byKey.put(key, entry);
    ranking.add(entry);
    if (ranking.size() > capacity) {
      Entry<T> last = ranking.last();
      ranking.remove(last);
      byKey.remove(last.key());
    }
  }

  /** The items, highest score first. */
  public List<T> ranked() {
    return ranking.stream().map(Entry::item).toList();
  }
}
