package org.qsdp.job.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.qsdp.job.report.chart.Axis;
import org.qsdp.job.report.text.Excerpt;
import org.qsdp.job.report.text.Figures;
import org.qsdp.job.report.text.TopK;

class ChartTest {
  @Property(tries = 500, seed = "1")
  void aLogAxisHoldsItsDataAndAHandfulOfTicks(
      @ForAll @DoubleRange(min = -9, max = 6) double from,
      @ForAll @DoubleRange(min = 0, max = 12) double decades) {
    double smallest = Math.pow(10, from);
    double largest = Math.pow(10, from + decades);
    Axis axis = Axis.logarithmic("", smallest, largest, Figures::number);
    assertHolds(axis, smallest, largest);
    assertThat(axis.fraction(Math.sqrt(smallest * largest)))
        .isCloseTo((axis.fraction(smallest) + axis.fraction(largest)) / 2, within(1e-9));
  }

  @Property(tries = 500, seed = "2")
  void soDoesALinearOne(@ForAll @DoubleRange(min = -18, max = 160) double power) {
    assertHolds(Axis.fromZero("", Math.pow(10, power)), 0, Math.pow(10, power));
  }

  @Property(tries = 500, seed = "3")
  void soDoesOneOfDates(
      @ForAll @IntRange(max = 20_000) int first, @ForAll @IntRange(min = 1, max = 9000) int days) {
    Axis axis = Axis.dates("", LocalDate.ofEpochDay(first), LocalDate.ofEpochDay(first + days));
    assertHolds(axis, first, first + days);
  }

  @Test
  void sizesAreTheirOwnTicksWhereThereIsRoom() {
    Axis axis = Axis.sizes("", new TreeSet<>(List.of(10, 30, 31, 1000)));
    assertHolds(axis, 10, 1000);
    assertThat(axis.ticks()).map(Axis.Tick::label).containsExactly("10", "30", "1000");
    assertThat(Axis.sizes("", new TreeSet<>(List.of(7))).fraction(7)).isCloseTo(0.5, within(1e-9));
  }

  @Property(tries = 200, seed = "4")
  void leadersAreThoseThatSortingFinds(
      @ForAll @Size(max = 200) List<@IntRange(max = 300) Integer> scores) {
    TopK<Integer> leaders = new TopK<>(5);
    scores.forEach(score -> leaders.offer("key " + score % 17, score, score));
    List<Integer> sorted =
        IntStream.range(0, 17)
            .flatMap(
                key -> scores.stream().mapToInt(s -> s).filter(s -> s % 17 == key).max().stream())
            .boxed()
            .sorted(Comparator.reverseOrder())
            .limit(5)
            .toList();
    assertThat(leaders.ranked()).isEqualTo(sorted);
  }

  @Test
  void figuresHaveThreeDigits() {
    assertThat(List.of(0.0, 1529.8, -0.000123456, 1.004e-10, 2.5e7, Double.NaN))
        .map(Figures::number)
        .containsExactly("0", "1530", "-0.000123", "1e-10", "2.5e7", "-");
    assertThat(List.of(2.5e-5, 0.0009996, 0.9996, 90.0, 600.0, 36_000.0))
        .map(Figures::duration)
        .containsExactly("25 µs", "1 ms", "1 s", "90 s", "10 min", "10 h");
  }

  @Test
  void anExcerptKeepsBothEndsAndWholeCharacters() {
    assertThat(Excerpt.of("a-very-long-name@2024", 12)).isEqualTo("a-very-…2024");
    assertThat(Excerpt.of("😀".repeat(9), 6)).isEqualTo("😀😀😀…😀😀");
    assertThat(Excerpt.name("a\nb")).isEqualTo("a\\u000ab");
  }

  private static void assertHolds(Axis axis, double smallest, double largest) {
    assertThat(axis.fraction(smallest)).isBetween(-1e-9, 1.0 + 1e-9);
    assertThat(axis.fraction(largest)).isBetween(-1e-9, 1.0 + 1e-9);
    assertThat(axis.ticks())
        .hasSizeBetween(2, 7)
        .allSatisfy(tick -> assertThat(axis.fraction(tick.value())).isBetween(0.0, 1.0));
    assertThat(axis.ticks()).map(Axis.Tick::label).doesNotHaveDuplicates();
  }
}
