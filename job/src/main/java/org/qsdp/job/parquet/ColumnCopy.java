package org.qsdp.job.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.format.CompressionCodec;
import org.qsdp.job.parquet.encoding.Codecs;
import org.qsdp.job.parquet.encoding.Damage;
import org.qsdp.job.storage.Preloaded;

/**
 * A second copy of some narrow columns, which lies before the footer. In the file proper they
 * alternate with megabytes of matrices, and reading them would take a request for each row group.
 * Other readers go by the footer's offsets, and never see the copy.
 *
 * <p>For each row group it is one LZ4 block: the bytes of those columns' chunks, in the schema's
 * order. The footer's metadata has a line for each copy, from the last in the file to the first.
 * The line is {@code fields;offsets}, each a list with commas.
 *
 * @param offsets where each row group's block starts, and then where the last ends
 */
record ColumnCopy(Set<String> fields, List<Long> offsets) {
  /** The key in the footer's metadata. It ends in the version of this format. */
  static final String KEY = "qsdp.column_copy.1";

  private static final Pattern OFFSET = Pattern.compile("\\d{1,18}");

  /** LZ4 packs no tighter than this. */
  private static final int LARGEST_RATIO = 255;

  /** None if another program has written the file again, and kept its metadata. */
  static List<ColumnCopy> in(Footer footer) {
    List<ColumnCopy> copies = new ArrayList<>();
    long end = footer.start();
    for (String line : footer.metadata().getOrDefault(KEY, "").lines().toList()) {
      Optional<ColumnCopy> copy = parse(line);
      if (copy.isEmpty() || !copy.get().fits(footer, end)) {
        return List.of();
      }
      copies.add(copy.get());
      end = copy.get().start();
    }
    return copies;
  }

  /** Its line in the metadata. */
  String describe() {
    return String.join(",", new TreeSet<>(fields))
        + offsets.stream().map(String::valueOf).collect(Collectors.joining(",", ";", ""));
  }

  long start() {
    return offsets.get(0);
  }

  long end() {
    return offsets.get(offsets.size() - 1);
  }

  boolean has(ColumnDescriptor column) {
    return fields.contains(column.getPath()[0]);
  }

  /** For each copied column, the file with that column's chunk in memory. It must hold the copy. */
  Map<ColumnDescriptor, Preloaded> chunks(
      Footer footer, List<ColumnDescriptor> columns, Preloaded file, int group) throws IOException {
    long start = offsets.get(group);
    int length = (int) (offsets.get(group + 1) - start);
    byte[] block = file.open(start, length).readAllBytes();
    List<ColumnDescriptor> copied = columns.stream().filter(this::has).toList();
    try {
      long size = copied.stream().mapToLong(column -> footer.chunk(group, column).size()).sum();
      if (size > (long) LARGEST_RATIO * length) {
        throw new Damage("a block is too short.");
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
      throw ParquetErrors.damaged(file, "the copy of its narrow columns", damage);
    }
  }

  private static Optional<ColumnCopy> parse(String line) {
    String[] lists = line.split(";", -1);
    List<String> words = List.of(lists[lists.length - 1].split(",", -1));
    if (lists.length != 2 || !words.stream().allMatch(word -> OFFSET.matcher(word).matches())) {
      return Optional.empty();
    }
    Set<String> fields = new TreeSet<>(List.of(lists[0].split(",", -1)));
    return Optional.of(new ColumnCopy(fields, words.stream().map(Long::valueOf).toList()));
  }

  private boolean fits(Footer footer, long expectedEnd) {
    return offsets.size() == footer.groups().size() + 1
        && offsets.equals(offsets.stream().sorted().toList())
        && end() == expectedEnd
        && footer.file().size() - start() <= Integer.MAX_VALUE;
  }
}
