package org.qsdp.job.plan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.qsdp.io.Identity;
import org.qsdp.io.InstanceReader;
import org.qsdp.problem.Settings;
import org.qsdp.problem.Shape;

class BatchScheduleTest {
  @Property(seed = "1", tries = 200)
  void everyUnitIsInOneBatchAndTheCostliestComeFirst(
      @ForAll @Size(min = 1, max = 300) List<@DoubleRange(min = 0, max = 5) Double> costs) {
    List<Integer> order =
        BatchSchedule.of(new Costs(costs)).batches().stream()
            .flatMap(batch -> batch.units().stream())
            .toList();

    assertThat(order.stream().sorted().toList())
        .isEqualTo(IntStream.range(0, costs.size()).boxed().toList());
    assertThat(order.stream().map(costs::get).toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Test
  void aMillionSmallUnitsMakeHundredsOfEvenBatches() {
    double cost = Cost.of(new Shape.Ncm(10, false), Settings.defaults());

    BatchSchedule schedule = BatchSchedule.of(new Costs(Collections.nCopies(1_000_000, cost)));

    assertThat(schedule.batches())
        .hasSizeBetween(100, 1000)
        .allMatch(batch -> batch.units().size() < 10_000);
  }

  @Test
  void aLargeUnitHasItsBatchToItself() {
    assertThat(
            BatchSchedule.of(new Costs(List.of(0.01, 30.0, 0.01, 50.0))).batches().stream()
                .map(Batch::units))
        .containsExactly(List.of(3), List.of(1), List.of(0, 2));
  }

  private record Costs(List<Double> costs) implements Workload {
    @Override
    public int size() {
      return costs.size();
    }

    @Override
    public double cost(int unit) {
      return costs.get(unit);
    }

    @Override
    public Identity identity(int unit) {
      throw new UnsupportedOperationException();
    }

    @Override
    public InstanceReader open(int unit, Loading loading) {
      throw new UnsupportedOperationException();
    }
  }
}
