package org.qsdp.job.report.chart;

import static org.qsdp.job.report.text.Figures.pixels;

import java.util.List;

/** Lines on two labelled axes, laid out for the template {@code line-chart}. */
public record LineChart(
    String description,
    String xTitle,
    String yTitle,
    List<Label> xTicks,
    List<Label> yTicks,
    List<Line> lines) {
  // The plotting area. The template draws its frame and titles around the same numbers.
  private static final double LEFT = 70;
  private static final double RIGHT = 420;
  private static final double TOP = 10;
  private static final double BOTTOM = 200;

  /** More points than this are drawn as a bare line. */
  private static final int MOST_MARKERS = 40;

  public record Point(double x, double y) {}

  /** A line through the points, and the places of its markers. */
  public record Series(LineStyle pen, List<Point> points, List<Point> markers) {
    /** A line with a marker on each point, if they are few. */
    public Series(LineStyle pen, List<Point> points) {
      this(pen, points, points.size() <= MOST_MARKERS ? points : List.of());
    }
  }

  record Label(String at, String text) {}

  record Line(LineStyle pen, String path, List<String> markers) {}

  /**
   * Lays out the series, whose points must lie within the axes. The description is for screen
   * readers.
   */
  public static LineChart of(String description, Axis x, Axis y, List<Series> series) {
    return new LineChart(
        description,
        x.title(),
        y.title(),
        labels(x, LEFT, RIGHT),
        labels(y, BOTTOM, TOP),
        series.stream().map(one -> line(one, x, y)).toList());
  }

  private static List<Label> labels(Axis axis, double from, double to) {
    return axis.ticks().stream()
        .map(tick -> new Label(place(axis, tick.value(), from, to), tick.label()))
        .toList();
  }

  private static Line line(Series series, Axis x, Axis y) {
    String path = String.join(" ", places(series.points(), x, y));
    return new Line(series.pen(), path, places(series.markers(), x, y));
  }

  private static List<String> places(List<Point> points, Axis x, Axis y) {
    return points.stream()
        .map(point -> place(x, point.x(), LEFT, RIGHT) + "," + place(y, point.y(), BOTTOM, TOP))
        .toList();
  }

  private static String place(Axis axis, double value, double from, double to) {
    return pixels(from + axis.fraction(value) * (to - from));
  }
}
