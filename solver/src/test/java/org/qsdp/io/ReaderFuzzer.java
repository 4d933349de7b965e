package org.qsdp.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.qsdp.problem.Shape;

/**
 * The target for Jazzer. The first byte picks a format, and the rest is the file. Any file must
 * give problems or refusals that name it, and skimming it must find the same instances.
 */
public final class ReaderFuzzer {
  /** File names, and then parts of a workbook, which a checksum would hide from the fuzzer. */
  private static final List<String> TARGETS =
      List.of(
          "f.csv",
          "f.json",
          "f.jsonl",
          "f.dat-s",
          "f.xlsx",
          Xlsx.SHEET,
          Xlsx.STRINGS,
          Xlsx.STYLES,
          Xlsx.BOOK,
          "xl/_rels/workbook.xml.rels");

  private static final String TABLE = ",A,007\nA,1,0.5\n007,0.5,1\n";
  private static final String ROWS =
      """
      <row r='1'><c r='B1' t='s'><v>0</v></c><c s='1'><v>45000</v></c></row>
      <row><c t='inlineStr'><is><t>A</t></is></c><c s='2'><f>1</f><v>1</v></c></row>
      <row><c t='d'><v>2023-03-15</v></c><c t='str'><v>50%</v></c><c><v>1.0</v></c></row>
      """;
  private static final String NCM =
      """
      {"kind":"ncm","id":"x","version":1,"tags":{"a":"b"},"matrix":[[1,null],[0.5,1]],\
      "labels":["007","A"],"asset_weights":[1,2],"entry_weights":"m.csv","lower":-0.5,\
      "fixed":[[0,true],[1,0]],"upper":[[1,1],[1,1]],"min_eigenvalue":0.1,"covariance":true}
      """;
  private static final String QSDP =
      "{\"C\":[[1,0],[0,1]],\"A\":[\"m.csv\"],\"b\":[1],\"H\":[[[1,2],[2,1]]],\"a\":[0]}\n";

  private ReaderFuzzer() {}

  static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (String table :
        List.of(
            TABLE,
            "Title\n\n1;\n-0,5 %;1.234,5\n",
            "# \"a b\" c\r\n1 NA\r\n1\r\nnote",
            "1,,2\n,,\n2,,1")) {
      seeds.add(seed("f.csv", table.getBytes(UTF_8)));
    }
    seeds.add(seed("f.csv", Folder.gzip(TABLE.getBytes(UTF_8))));
    seeds.add(seed("f.json", NCM.getBytes(UTF_8)));
    seeds.add(seed("f.json", QSDP.getBytes(UTF_8)));
    seeds.add(seed("f.jsonl", (NCM + QSDP).getBytes(UTF_8)));
    seeds.add(seed("f.jsonl", Folder.gzip((NCM + QSDP).getBytes(UTF_8))));
    seeds.add(
        seed("f.dat-s", "\"t\n1=m\n2\n(2,-1)\n{1}\n0 1 1 2 1D0\n1 2 1 1 3\n".getBytes(UTF_8)));
    seeds.add(seed("f.xlsx", Xlsx.zip(Xlsx.parts(ROWS))));
    for (String part : TARGETS.subList(TARGETS.indexOf(Xlsx.SHEET), TARGETS.size())) {
      seeds.add(seed(part, Xlsx.parts(ROWS).get(part).getBytes(UTF_8)));
    }
    return seeds;
  }

  static byte[] seed(String target, byte[] content) {
    byte[] seed = new byte[content.length + 1];
    seed[0] = (byte) TARGETS.indexOf(target);
    System.arraycopy(content, 0, seed, 1, content.length);
    return seed;
  }

  public static void fuzzerInitialize() throws IOException {
    Path corpus = Files.createDirectories(Path.of("corpus"));
    List<byte[]> seeds = seeds();
    for (int k = 0; k < seeds.size(); k++) {
      Files.write(corpus.resolve("seed-" + k), seeds.get(k));
      // Classes are instrumented as they load, which must not count against an input's time.
      fuzzerTestOneInput(seeds.get(k));
    }
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    String name = TARGETS.get(Math.floorMod(input[0], TARGETS.size()));
    byte[] content = Arrays.copyOfRange(input, 1, input.length);
    if (name.startsWith("xl/")) {
      Map<String, String> parts = Xlsx.parts(ROWS);
      parts.put(name, new String(content, UTF_8));
      content = Xlsx.zip(parts);
      name = "f.xlsx";
    }
    Folder folder = new Folder().with(name, content).with("m.csv", TABLE).with(ReaderFuzzer::room);
    List<Instance> instances = folder.all(name);
    assertThat(instances).isNotEmpty();
    assertThat(folder.outlines(name))
        .map(outline -> outline.identity().id())
        .isEqualTo(instances.stream().map(instance -> instance.identity().id()).toList());
    for (Instance instance : instances) {
      if (instance instanceof Instance.Refused refused) {
        assertThat(refused.message()).startsWith(name).doesNotContainPattern("\\p{Cntrl}");
      }
    }
  }

  /** About what fits in 1 GiB. */
  private static Optional<String> room(Shape shape) {
    return shape.order() > 4000 ? Optional.of("No room.") : Optional.empty();
  }
}
