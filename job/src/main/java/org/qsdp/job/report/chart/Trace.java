package org.qsdp.job.report.chart;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Distances over a range of dates, in a fixed number of bins. A bin keeps its peak. */
public final class Trace {
  private final long firstDay;
  private final long days;
  private final long[] peakDays;
  private final double[] peaks;
  private LineChart.Point latest = new LineChart.Point(Double.NEGATIVE_INFINITY, Double.NaN);

  public Trace(LocalDate first, LocalDate last, int bins) {
    firstDay = first.toEpochDay();
    days = last.toEpochDay() - firstDay + 1;
    peakDays = new long[bins];
    peaks = new double[bins];
    Arrays.fill(peaks, Double.NEGATIVE_INFINITY);
  }

  public void add(LocalDate date, double distance) {
    long day = date.toEpochDay();
    int bin = (int) ((day - firstDay) * peaks.length / days);
    if (distance > peaks[bin]) {
      peaks[bin] = distance;
      peakDays[bin] = day;
    }
    if (day > latest.x()) {
      latest = new LineChart.Point((double) day, distance);
    }
  }

  /** Epoch days and distances, in the order of time. */
  public List<LineChart.Point> points() {
    return IntStream.range(0, peaks.length)
        .filter(bin -> Double.isFinite(peaks[bin]))
        .mapToObj(bin -> new LineChart.Point((double) peakDays[bin], peaks[bin]))
        .toList();
  }

  public LineChart.Point peak() {
    return points().stream().max(Comparator.comparingDouble(LineChart.Point::y)).orElse(latest);
  }

  public LineChart.Point latest() {
    return latest;
  }
}
