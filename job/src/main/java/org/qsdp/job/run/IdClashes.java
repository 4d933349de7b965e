package org.qsdp.job.run;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.qsdp.job.output.OutputFolder;
import org.qsdp.job.output.ResultsPart;
import org.qsdp.job.results.Column;
import org.qsdp.job.results.ResultRow;
import org.qsdp.job.worker.Renaming;

/**
 * Finds rows that share an id. Only executors see the ids inside files, so this is done on the
 * finished table, in eight bytes a row.
 */
final class IdClashes {
  private final LongStream.Builder seen = LongStream.builder();

  private record Holder(String id, String source, int batch, long place) {}

  void add(ResultRow row) {
    seen.add(hash(row.id()));
  }

  /**
   * Once every row has been added, tells the clashing ones apart. The first by source keeps the id,
   * and the others get ~2, ~3 and so on.
   */
  List<Renaming> renamings(OutputFolder folder) throws IOException {
    long[] hashes = seen.build().toArray();
    Arrays.sort(hashes);
    long[] shared =
        IntStream.range(1, hashes.length)
            .filter(i -> hashes[i] == hashes[i - 1])
            .mapToLong(i -> hashes[i])
            .toArray();
    if (shared.length == 0) {
      return List.of();
    }
    Map<Integer, Map<Long, String>> ids = new TreeMap<>();
    String previous = null;
    int suffix = 1;
    for (Holder holder : holders(folder, shared)) {
      if (!holder.id.equals(previous)) {
        previous = holder.id;
        suffix = 1;
        continue;
      }
      String id;
      do {
        id = holder.id + "~" + ++suffix;
      } while (Arrays.binarySearch(hashes, hash(id)) >= 0);
      ids.computeIfAbsent(holder.batch, batch -> new HashMap<>()).put(holder.place, id);
    }
    return ids.entrySet().stream()
        .map(batch -> new Renaming(batch.getKey(), batch.getValue()))
        .toList();
  }

  private static List<Holder> holders(OutputFolder folder, long[] shared) throws IOException {
    List<Holder> holders = new ArrayList<>();
    folder.table().forEachPart(part -> addHolders(part, shared, holders));
    holders.sort(Comparator.comparing(Holder::id).thenComparing(Holder::source));
    return holders;
  }

  private static void addHolders(ResultsPart part, long[] shared, List<Holder> holders)
      throws IOException {
    AtomicLong places = new AtomicLong();
    part.read(
        List.of(Column.INSTANCE_ID, Column.SOURCE),
        row -> {
          long place = places.getAndIncrement();
          if (Arrays.binarySearch(shared, hash(row.id())) >= 0) {
            holders.add(new Holder(row.id(), row.get(Column.SOURCE).intern(), part.batch(), place));
          }
        });
  }

  /** FNV-1a. A collision costs a second look at the table, and nothing else. */
  private static long hash(String id) {
    long hash = 0xcbf29ce484222325L;
    for (int i = 0; i < id.length(); i++) {
      hash = (hash ^ id.charAt(i)) * 0x100000001b3L;
    }
    return hash;
  }
}
