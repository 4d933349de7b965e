package org.qsdp.job.repair;

import java.util.List;
import java.util.stream.Collectors;

/** Keeps a list of dates or pairs in a warning short. */
final class Listing {
  static final int SHOWN = 5;

  private Listing() {}

  static String brief(List<?> items) {
    return brief(items, items.size());
  }

  /** The same, from the first few of this many items. */
  static String brief(List<?> first, long count) {
    String shown =
        first.stream().limit(SHOWN).map(Object::toString).collect(Collectors.joining(", "));
    return count > SHOWN ? shown + " and " + (count - SHOWN) + " more" : shown;
  }
}
