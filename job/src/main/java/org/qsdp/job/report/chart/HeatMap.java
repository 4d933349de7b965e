package org.qsdp.job.report.chart;

import static org.qsdp.job.report.text.Figures.pixels;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;

/**
 * The change to a matrix, laid out for the template {@code heat-map}. Blue fell and orange rose.
 *
 * @param cells the cells along a side
 * @param shades one path for each colour, in units of a cell
 * @param largest the size of change that has the darkest colours
 * @param assetsPerCell empty where each asset has a cell of its own
 */
public record HeatMap(
    int cells,
    String height,
    List<Shade> shades,
    List<LineChart.Label> names,
    List<Swatch> scale,
    String largest,
    String assetsPerCell) {
  /** The side of the square in the template. */
  private static final double SIDE = 320;

  /** The width of a wide letter in a name. */
  private static final double LETTER = 7;

  private static final int LEVELS = 8;
  private static final int LONGEST_NAME = 13;
  private static final int NEUTRAL = 0xf7f7f7;
  private static final int FELL = 0x05508f;
  private static final int ROSE = 0xc44d00;

  record Shade(String colour, String path) {}

  record Swatch(int at, String colour) {}

  /** A cell is named after the first of the notable assets that it holds, or else its own first. */
  public static HeatMap of(
      float[] changes, int n, IntFunction<String> name, List<Integer> notable) {
    int cells = (int) Math.sqrt(changes.length);
    double largest = 0;
    for (float change : changes) {
      largest = Float.isFinite(change) ? Math.max(largest, Math.abs(change)) : largest;
    }
    List<LineChart.Label> names =
        IntStream.range(0, cells)
            .mapToObj(
                cell ->
                    new LineChart.Label(
                        pixels((cell + 0.5) * SIDE / cells),
                        Excerpt.of(name.apply(namesake(cell, cells, n, notable)), LONGEST_NAME)))
            .toList();
    int longest = names.stream().mapToInt(label -> label.text().length()).max().orElse(0);
    List<Swatch> scale =
        IntStream.rangeClosed(-LEVELS, LEVELS)
            .mapToObj(level -> new Swatch(level + LEVELS, colour(level)))
            .toList();
    String assetsPerCell = n == cells ? "" : Integer.toString((n + cells - 1) / cells);
    return new HeatMap(
        cells,
        pixels(SIDE + 12 + LETTER * longest),
        shades(changes, cells, largest),
        names,
        scale,
        Figures.number(largest),
        assetsPerCell);
  }

  private static int namesake(int cell, int cells, int n, List<Integer> notable) {
    int first = (cell * n + cells - 1) / cells;
    return notable.stream().filter(asset -> asset * cells / n == cell).findFirst().orElse(first);
  }

  private static List<Shade> shades(float[] changes, int cells, double largest) {
    Map<Integer, StringBuilder> paths = new TreeMap<>();
    for (int k = 0; k < cells * cells; k++) {
      int level = Float.isFinite(changes[k]) ? (int) Math.rint(LEVELS * changes[k] / largest) : 0;
      if (level != 0) {
        paths
            .computeIfAbsent(level, unused -> new StringBuilder())
            .append("M" + k % cells + " " + k / cells + "h1v1h-1z");
      }
    }
    return paths.entrySet().stream()
        .map(path -> new Shade(colour(path.getKey()), path.getValue().toString()))
        .toList();
  }

  private static String colour(int level) {
    int darkest = level < 0 ? FELL : ROSE;
    int rgb = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = (NEUTRAL >> shift) & 0xff;
      int to = (darkest >> shift) & 0xff;
      rgb |= (from + (to - from) * Math.abs(level) / LEVELS) << shift;
    }
    return "#%06x".formatted(rgb);
  }
}
