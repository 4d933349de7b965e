package org.qsdp.job.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.CompressionCodec;
import org.qsdp.job.storage.Preloaded;

/**
 * A second copy of a file's narrow columns, which lies just before the footer. In the file proper
 * they alternate with megabytes of matrices, and reading them would take a request for each row
 * group. Other readers go by the footer's offsets, and never see the copy.
 *
 * <p>For each row group it is one LZ4 block: the bytes of those columns' chunks, in the schema's
 * order. The footer's metadata has {@code fields;offsets}, each a list with commas.
 *
 * @param offsets where each row group's block starts, and then where the last ends
 */
record ColumnCopy(Set<String> fields, List<Long> offsets) {
  /** The key in the footer's metadata. It ends in the version of this format. */
  static final String KEY = "qsdp.column_copy.1";

  /** LZ4 packs no tighter than this. */
  private static final int LARGEST_RATIO = 255;

  /** Empty also if another program has written the file again, and kept its metadata. */
  static Optional<ColumnCopy> in(Footer footer) {
    String[] lists = footer.metadata().getOrDefault(KEY, "").split(";", -1);
    if (lists.length != 2) {
      return Optional.empty();
    }
    List<String> words = List.of(lists[1].split(",", -1));
    if (words.size() != footer.groups().size() + 1
        || !words.stream().allMatch(word -> word.matches("\\d{1,18}"))) {
      return Optional.empty();
    }
    List<Long> offsets = words.stream().map(Long::valueOf).toList();
    boolean fits =
        offsets.get(offsets.size() - 1) == footer.start()
            && offsets.equals(offsets.stream().sorted().toList())
            && footer.file().size() - offsets.get(0) <= Integer.MAX_VALUE;
    Set<String> fields = new TreeSet<>(List.of(lists[0].split(",", -1)));
    return fits ? Optional.of(new ColumnCopy(fields, offsets)) : Optional.empty();
  }

  /** The value for {@link #KEY}. */
  String describe() {
    return String.join(",", new TreeSet<>(fields))
        + offsets.stream().map(String::valueOf).collect(Collectors.joining(",", ";", ""));
  }

  boolean has(ColumnDescriptor column) {
    return fields.contains(column.getPath()[0]);
  }

  /** For each copied column, the file with that column's chunk in memory. */
  Map<ColumnDescriptor, Preloaded> chunks(
      Footer footer, List<ColumnDescriptor> columns, Preloaded file, int group) throws IOException {
    long start = offsets.get(group);
    int length = (int) (offsets.get(group + 1) - start);
    byte[] block = file.holding(start, length).open(start, length).readAllBytes();
    List<ColumnDescriptor> copied = columns.stream().filter(this::has).toList();
    try {
      long size = copied.stream().mapToLong(column -> footer.chunk(group, column).size()).sum();
      if (size > (long) LARGEST_RATIO * length) {
        throw new IOException("its columns are larger than their copy.");
      }
      byte[] bytes =
          Codecs.expand(CompressionCodec.LZ4_RAW, ByteBuffer.wrap(block), Math.toIntExact(size))
              .array();
      Map<ColumnDescriptor, Preloaded> chunks = new HashMap<>();
      int from = 0;
      for (ColumnDescriptor column : copied) {
        Footer.Chunk chunk = footer.chunk(group, column);
        int to = Math.toIntExact(from + chunk.size());
        Objects.checkFromToIndex(from, to, bytes.length);
        chunks.put(column, file.knowing(chunk.start(), Arrays.copyOfRange(bytes, from, to)));
        from = to;
      }
      return chunks;
    } catch (IOException | RuntimeException damage) {
      throw ParquetErrors.damaged(file, damage);
    }
  }
}
