package org.qsdp.job.parquet;

import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.LinkedHashMap;
import java.util.Map;
import org.qsdp.job.parquet.encoding.DataPage;
import org.qsdp.job.storage.Preloaded;
import org.qsdp.job.storage.ReadRetries;

/**
 * The last few large pages that this JVM has decompressed. DuckDB writes pages of 100 MB, and each
 * serves dozens of tasks in a row.
 */
final class LargePages {
  /** A page from this size on is worth sharing. */
  static final int SMALLEST = 1 << 23;

  private static final int MOST = 2;
  private static final Map<Key, SoftReference<DataPage>> KEPT = new LinkedHashMap<>();

  /** A file equals itself alone, so one that is opened anew shares nothing with its past. */
  record Key(Preloaded file, long offset) {}

  private LargePages() {}

  /** Tasks that want the same page wait for the first, and do not each make a copy. */
  static synchronized DataPage get(Key key, ReadRetries.Read<DataPage> read) throws IOException {
    SoftReference<DataPage> kept = KEPT.remove(key);
    DataPage page = kept == null ? null : kept.get();
    if (KEPT.size() == MOST) {
      KEPT.remove(KEPT.keySet().iterator().next());
    }
    if (page == null) {
      page = read.run();
    }
    KEPT.put(key, new SoftReference<>(page));
    return page;
  }
}
