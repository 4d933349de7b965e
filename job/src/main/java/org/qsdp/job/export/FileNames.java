package org.qsdp.job.export;

import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Turns ids into file names that stay in their folder, are legal and visible on Linux, macOS,
 * Windows and HDFS, and differ even on a disk that ignores case and Unicode forms.
 */
final class FileNames {
  /** Leaves room for a suffix and an extension within the usual 255 bytes. */
  private static final int MAX_BYTES = 200;

  private static final Pattern UNSAFE = Pattern.compile("[^\\p{L}\\p{M}\\p{N} @#+=,.()_-]");
  private static final Pattern ODD_START = Pattern.compile("^[^\\p{L}\\p{N}]+");
  private static final Pattern DEVICE =
      Pattern.compile("(?i)^(con|prn|aux|nul|com\\p{N}|lpt\\p{N})(?= *(\\.|$))");

  private record Named(String id, String name) {}

  private FileNames() {}

  /**
   * Each id's name, without an extension. It does not depend on the order of the ids.
   *
   * @param charset what the system can spell in a file name
   */
  static Map<String, String> of(Collection<String> ids, Charset charset) {
    CharsetEncoder encoder = charset.newEncoder();
    Map<String, List<Named>> alike =
        ids.stream()
            .sorted()
            .map(id -> new Named(id, clean(id, encoder)))
            .collect(
                Collectors.groupingBy(
                    each -> fold(each.name()), TreeMap::new, Collectors.toList()));
    Set<String> taken = new HashSet<>(alike.keySet());
    Map<String, String> names = new HashMap<>();
    for (List<Named> group : alike.values()) {
      List<Named> verbatim = group.stream().filter(each -> each.id().equals(each.name())).toList();
      for (Named each : group) {
        boolean keeps = group.size() == 1 || verbatim.equals(List.of(each));
        names.put(
            each.id(), keeps ? each.name() : withSuffix(each.name(), each.id().hashCode(), taken));
      }
    }
    return names;
  }

  /** Equal for names that some disk takes for the same. */
  static String fold(String name) {
    String lower = name.toLowerCase(Locale.ROOT).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    return Normalizer.normalize(lower, Normalizer.Form.NFD);
  }

  private static String clean(String id, CharsetEncoder encoder) {
    String safe = ODD_START.matcher(UNSAFE.matcher(id).replaceAll("_")).replaceFirst("");
    StringBuilder name = new StringBuilder();
    int bytes = 0;
    for (int point : safe.codePoints().toArray()) {
      String letter = Character.toString(point);
      String spelled =
          encoder.canEncode(letter) ? letter : String.format(Locale.ROOT, "u%04x", point);
      bytes += spelled.getBytes(StandardCharsets.UTF_8).length;
      if (bytes > MAX_BYTES) {
        break;
      }
      name.append(spelled);
    }
    return name.isEmpty() ? "id" : DEVICE.matcher(name).replaceFirst("$1_");
  }

  private static String withSuffix(String name, int hash, Set<String> taken) {
    for (int suffix = hash; ; suffix++) {
      String candidate = String.format(Locale.ROOT, "%s~%08x", name, suffix);
      if (taken.add(fold(candidate))) {
        return candidate;
      }
    }
  }
}
