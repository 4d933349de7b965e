package org.qsdp.job.results;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.qsdp.job.parquet.ColumnBuffer;
import org.qsdp.job.parquet.ColumnCursor;

/** A map of strings. */
final class TagsLayout implements ColumnLayout<Map<String, String>> {
  @Override
  public String field(String name) {
    return "optional group "
        + name
        + """
         (MAP) { repeated group key_value {
          required binary key (STRING); required binary value (STRING);
        } }\
        """;
  }

  @Override
  public int leaves() {
    return 2;
  }

  @Override
  public void write(Map<String, String> tags, List<ColumnBuffer> leaves) {
    ColumnBuffer keys = leaves.get(0).addList(tags.size());
    ColumnBuffer values = leaves.get(1).addList(tags.size());
    // Sorted, because some maps change their order from one JVM to the next.
    for (Map.Entry<String, String> tag : new TreeMap<>(tags).entrySet()) {
      keys.putText(tag.getKey());
      values.putText(tag.getValue());
    }
  }

  @Override
  public Map<String, String> read(List<ColumnCursor> leaves) {
    Iterator<String> values = leaves.get(1).list(ColumnCursor::text).iterator();
    Map<String, String> tags = new LinkedHashMap<>();
    leaves.get(0).list(ColumnCursor::text).forEach(key -> tags.put(key, values.next()));
    return tags;
  }
}
