package org.qsdp.job.manual;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The README, or a page under docs/. */
record Page(Path file, String text) {
  static final Path ROOT = Path.of(System.getProperty("qsdp.root")).toAbsolutePath().normalize();

  private static final Pattern FENCE = Pattern.compile("(?ms)^ *```(\\w*)\\R(.*?)^ *```$");
  private static final Pattern CODE_SPAN = Pattern.compile("`[^`\\n]*`");
  private static final Pattern LINK = Pattern.compile("]\\((?!\\w+:)([^)#\\s]+)[^)]*\\)");

  /** A fenced block. */
  record Block(String language, String code) {}

  static List<Page> all() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(file -> file.toString().endsWith(".md")).sorted())
          .map(Page::read)
          .toList();
    }
  }

  private static Page read(Path file) {
    try {
      return new Page(file, Files.readString(file));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  List<Block> blocks(String... languages) {
    return FENCE
        .matcher(text)
        .results()
        .map(fence -> new Block(fence.group(1), fence.group(2)))
        .filter(block -> List.of(languages).contains(block.language()))
        .toList();
  }

  /** The files that the page links to. */
  List<Path> links() {
    String prose = CODE_SPAN.matcher(FENCE.matcher(text).replaceAll("")).replaceAll("");
    return LINK.matcher(prose).results().map(link -> file.resolveSibling(link.group(1))).toList();
  }

  @Override
  public String toString() {
    return ROOT.relativize(file).toString();
  }
}
