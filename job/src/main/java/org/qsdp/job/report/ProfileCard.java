package org.qsdp.job.report;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.qsdp.job.report.chart.Axis;
import org.qsdp.job.report.chart.LineChart;
import org.qsdp.job.report.chart.LineChart.Point;
import org.qsdp.job.report.chart.LineStyle;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;

/**
 * A {@link PerformanceProfile} on the page: a staircase for each method, and three of its values.
 */
record ProfileCard(String instances, LineChart chart, List<Shares> methods) {
  /** More steps than this are finer than the chart can show. */
  private static final int MOST_STEPS = 150;

  private static final int MARKERS_ON_A_CURVE = 4;

  /** The axis goes on by this factor past the largest ratio, so that the last step shows. */
  private static final double MARGIN = 1.25;

  /** How often a method was the fastest, took at most twice the least time, and was optimal. */
  record Shares(LineStyle pen, String variant, String fastest, String withinTwice, String solved) {}

  static ProfileCard of(PerformanceProfile profile, Function<String, LineStyle> pens) {
    List<String> methods = profile.methods();
    double largest = methods.stream().flatMapToDouble(profile::finiteRatios).reduce(2, Math::max);
    Axis x = Axis.ratios("Time over the fastest method's (log scale)", MARGIN * largest);
    List<LineChart.Series> curves = new ArrayList<>();
    List<Shares> shares = new ArrayList<>();
    for (String method : methods) {
      // Each curve has its markers at other places, so that none hides another's.
      double offset = (curves.size() + 0.5) / methods.size();
      List<Point> markers =
          IntStream.range(0, MARKERS_ON_A_CURVE)
              .mapToDouble(k -> Math.pow(x.high(), (k + offset) / MARKERS_ON_A_CURVE))
              .mapToObj(factor -> new Point(factor, profile.shareWithin(method, factor)))
              .toList();
      LineStyle pen = pens.apply(method);
      curves.add(new LineChart.Series(pen, staircase(profile, method, x.high()), markers));
      shares.add(
          new Shares(
              pen,
              Excerpt.name(method),
              Figures.percent(profile.shareWithin(method, 1), 1),
              Figures.percent(profile.shareWithin(method, 2), 1),
              Figures.percent(profile.shareWithin(method, Double.MAX_VALUE), 1)));
    }
    return new ProfileCard(
        Figures.count(profile.instances(), "instance", "instances"),
        LineChart.of("Performance profile", x, Axis.shares("Instances solved"), curves),
        shares);
  }

  /** The corners of the share within a factor, from the factor 1 to the end. */
  static List<Point> staircase(PerformanceProfile profile, String method, double end) {
    double[] ratios = profile.finiteRatios(method).toArray();
    int stride = 1 + ratios.length / MOST_STEPS;
    double share = profile.shareWithin(method, 1);
    List<Point> corners = new ArrayList<>(List.of(new Point(1, share)));
    for (int count = 1; count <= ratios.length; count++) {
      double ratio = ratios[count - 1];
      if (ratio > 1 && (count % stride == 0 || count == ratios.length)) {
        corners.add(new Point(ratio, share));
        share = (double) count / profile.instances();
        corners.add(new Point(ratio, share));
      }
    }
    corners.add(new Point(end, share));
    return corners;
  }
}
