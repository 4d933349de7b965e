package org.qsdp.job.report.text;

import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A set of instances, of which it names the first, the last and some between. */
public final class IdList {
  private static final int MOST_NAMED = 50;

  /** The counts are empty where they are 0, and so is the last id of a set of one. */
  public record View(
      String first, String between, List<String> named, String unnamed, String last) {}

  /** The same for two rosters of the same instances, and in all likelihood for no others. */
  public record Digest(String first, String last, long size, long hashes) {}

  private final NavigableSet<String> named = new TreeSet<>();
  private String first;
  private String last;
  private long size;
  private long hashes;

  public IdList(String id) {
    first = id;
    last = id;
  }

  /** Adds an instance, and returns the characters that naming it takes of the room. */
  public int add(String id, int room) {
    size++;
    hashes += id.hashCode();
    first = id.compareTo(first) < 0 ? id : first;
    last = id.compareTo(last) > 0 ? id : last;
    if (room <= 0 || named.size() == MOST_NAMED) {
      return 0;
    }
    named.add(id);
    return Excerpt.name(id).length();
  }

  public Digest digest() {
    return new Digest(first, last, size, hashes);
  }

  public View view() {
    List<String> middle =
        named.subSet(first, false, last, false).stream().map(Excerpt::name).toList();
    long between = Math.max(0, size - 2);
    return new View(
        Excerpt.name(first),
        Figures.countOrEmpty(between),
        middle,
        Figures.countOrEmpty(between - middle.size()),
        size == 1 ? "" : Excerpt.name(last));
  }
}
