package org.qsdp.job.retry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.qsdp.job.plan.Workload;

/**
 * Translates between the places of instances in a workload's units and in their sources. The units
 * of a source are taken to be in order, each but the last with the instances that it expects.
 */
public final class UnitIndex {
  private final Workload workload;
  private final Map<String, List<Integer>> unitsBySource = new HashMap<>();

  /** By unit, the place in its source of its first instance, and of the next unit's. */
  private final long[] starts;

  private final long[] ends;

  /** Indexes the workload, without reading any source. */
  public UnitIndex(Workload workload) {
    this.workload = workload;
    starts = new long[workload.size()];
    ends = new long[workload.size()];
    Arrays.fill(ends, Span.END);
    for (int unit = 0; unit < workload.size(); unit++) {
      List<Integer> earlier =
          unitsBySource.computeIfAbsent(workload.identity(unit).source(), key -> new ArrayList<>());
      if (!earlier.isEmpty()) {
        int previous = earlier.get(earlier.size() - 1);
        starts[unit] = starts[previous] + workload.instances(previous);
        ends[previous] = starts[unit];
      }
      earlier.add(unit);
    }
  }

  /** Where the span's instances are in their source. */
  public Origin origin(Span span) {
    int unit = span.unit();
    long to = span.to() == Span.END ? ends[unit] : starts[unit] + span.to();
    return new Origin(workload.identity(unit).source(), starts[unit] + span.from(), to);
  }

  /** The spans that hold these instances, in order. None if the workload lacks their source. */
  public List<Span> spans(Origin origin) {
    List<Integer> units = unitsBySource.getOrDefault(origin.source(), List.of());
    List<Span> spans = new ArrayList<>();
    for (int unit : units.subList(firstEndingAfter(origin.from(), units), units.size())) {
      if (starts[unit] >= origin.to()) {
        break;
      }
      long to = origin.to() >= ends[unit] ? Span.END : origin.to() - starts[unit];
      spans.add(new Span(unit, Math.max(0, origin.from() - starts[unit]), to));
    }
    return spans;
  }

  private int firstEndingAfter(long place, List<Integer> units) {
    int low = 0;
    for (int high = units.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      if (ends[units.get(middle)] > place) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }
}
