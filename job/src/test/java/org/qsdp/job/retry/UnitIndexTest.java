package org.qsdp.job.retry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.qsdp.io.Identity;
import org.qsdp.io.InstanceReader;
import org.qsdp.job.plan.Loading;
import org.qsdp.job.plan.Workload;

class UnitIndexTest {
  /** Units that are lists of instances, each named by its source's letter and its place. */
  private record Cut(List<List<String>> units) implements Workload {
    static Cut atRandom(Random random) {
      List<List<String>> units = new ArrayList<>();
      for (String source : List.of("a", "b", "c")) {
        List<String> all = IntStream.range(0, 12).mapToObj(place -> source + place).toList();
        for (int from = 0, to; from < all.size(); from = to) {
          to = Math.min(all.size(), from + 1 + random.nextInt(14));
          units.add(all.subList(from, to));
        }
      }
      return new Cut(units);
    }

    List<String> named(Span span) {
      List<String> unit = units.get(span.unit());
      return unit.subList((int) span.from(), (int) Math.min(span.to(), unit.size()));
    }

    @Override
    public int size() {
      return units.size();
    }

    @Override
    public double cost(int unit) {
      return 1;
    }

    /** As with a file that is not cut, one that is whole counts as one. */
    @Override
    public long instances(int unit) {
      return units.get(unit).size() == 12 ? 1 : units.get(unit).size();
    }

    @Override
    public Identity identity(int unit) {
      return new Identity("", units.get(unit).get(0).substring(0, 1), "", Map.of());
    }

    @Override
    public InstanceReader open(int unit, Loading loading) {
      throw new AssertionError("An index reads nothing.");
    }
  }

  @Test
  void aSpanOfOneCutLeadsToTheSameInstancesInAnyOther() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      Cut then = Cut.atRandom(random);
      Cut now = Cut.atRandom(random);
      int unit = random.nextInt(then.size());
      int size = then.units.get(unit).size();
      int from = random.nextInt(size);
      long to = random.nextBoolean() ? Span.END : from + 1 + random.nextInt(size - from);
      Span span = new Span(unit, from, to);

      List<Span> found = new UnitIndex(now).spans(new UnitIndex(then).origin(span));

      assertThat(found.stream().flatMap(each -> now.named(each).stream()))
          .containsExactlyElementsOf(then.named(span));
    }
  }
}
