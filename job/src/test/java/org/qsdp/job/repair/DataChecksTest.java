package org.qsdp.job.repair;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.qsdp.io.Instance;
import org.qsdp.job.results.DataWarning;
import org.qsdp.problem.NcmProblem;

/** Sound made-up prices of the assets S0, S1, ... on weekdays, and one fault put into them. */
class DataChecksTest {
  private static final int DAYS = 120;

  @TempDir Path folder;
  private List<String> dates =
      LocalDate.of(2024, 1, 1)
          .datesUntil(LocalDate.of(2025, 1, 1))
          .filter(date -> date.getDayOfWeek().getValue() <= 5)
          .limit(DAYS)
          .map(LocalDate::toString)
          .toList();
  private double[][] prices = walks(8, 1);

  @Test
  void soundPricesAndReturnsRaiseNothing() throws IOException {
    prices = walks(400, 2);
    assertThat(plan("").said()).isEmpty();
    for (double unit : new double[] {1, 100}) {
      prices = walks(400, 3);
      toReturns(unit);
      assertThat(Planned.of("--returns", write()).said()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"0.25, -75%, daily", "0.667, -33%, daily", "100, +9900%, daily", "0.5, -50%, weekly"})
  void namesASplit(double factor, String size, String frequency) throws IOException {
    double ratio = factor * prices[3][49] / prices[3][50];
    IntStream.range(50, DAYS).forEach(t -> prices[3][t] *= ratio);
    Planned planned = plan("--frequency " + frequency);
    assertFound(planned, "S3", 50, "jump");
    assertThat(planned.said()).contains("S3", size + " on " + dates.get(50));
  }

  @Test
  void namesWrongPricesThatAreTooManyToLookRare() throws IOException {
    IntStream.range(1, 14).forEach(k -> prices[2][8 * k] *= k == 5 ? 1.5 : 1.3);
    assertFound(plan(""), "S2", 40, "jump");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 100})
  void namesAnOutlierAndAGapCodeAmongReturns(double unit) throws IOException {
    toReturns(unit);
    prices[1][30] = Double.NaN;
    double withGap = Planned.of("--returns", write()).entry("S0", "S1");
    prices[1][30] = -999;
    Planned coded = Planned.of("--returns", write());
    assertFound(coded, "S1", 30, "dropped");
    assertThat(coded.entry("S0", "S1")).isEqualTo(withGap);
    prices[1][30] = -0.5 * unit;
    assertFound(Planned.of("--returns", write()), "S1", 30, "jump");
  }

  @Test
  void namesAPriceThatStoppedButNotOneThatOftenRests() throws IOException {
    Arrays.fill(prices[4], 70, 85, prices[4][70]);
    Random random = new Random(1);
    for (int t = 1; t < DAYS; t++) {
      prices[5][t] = random.nextInt(5) > 0 ? prices[5][t - 1] : prices[5][t];
    }
    assertFound(plan(""), "S4", 70, "stale");
  }

  @Test
  void namesTheWrongOption() throws IOException {
    assertThat(Planned.of("--returns", write()).said()).contains("8 assets", "give --prices");
    toReturns(1);
    Instance instance = plan("").instances().values().iterator().next();
    assertThat(
            instance instanceof Instance.Loaded loaded
                ? loaded.warnings().toString()
                : ((Instance.Refused) instance).message())
        .contains("give --returns");
  }

  @Test
  void namesAnAsOfDayOnWhichManyHaveNoPrice() throws IOException {
    Arrays.fill(prices[7], 60, DAYS, Double.NaN);
    prices[0][DAYS - 1] = Double.NaN;
    assertThat(plan("").said()).as("one delisted and one late").isEmpty();
    prices[1][DAYS - 1] = Double.NaN;
    prices[2][DAYS - 1] = Double.NaN;
    assertThat(plan("").said()).contains("3 assets of 8", dates.get(DAYS - 1), "S0, S1, S2.");
    assertThat(plan("--calendar all").said()).contains("The window ends on " + dates.get(59));
  }

  @Test
  void namesTwoAssetsWithTheSameReturns() throws IOException {
    Arrays.setAll(prices[6], t -> t < 10 ? Double.NaN : Math.rint(12_345 * prices[2][t]) / 100);
    Planned planned = plan("--estimator kendall");
    assertFound(planned, "S6", DAYS - 1, "duplicate");
    assertThat(planned.said()).contains("S6 has the same returns as S2");
  }

  @Test
  void hundredsOfFindingsShareALineAndChangeNoNumber() throws IOException {
    prices = walks(300, 4);
    Arrays.stream(prices).forEach(asset -> IntStream.range(50, DAYS).forEach(t -> asset[t] /= 100));
    Planned planned = plan("");
    assertThat(planned.dataWarnings()).filteredOn(each -> each.kind().equals("jump")).hasSize(300);
    assertThat(planned.first().warnings()).hasSizeLessThan(3).allMatch(line -> line.length() < 400);
    assertThat(planned.said()).contains("300 assets", dates.get(50), "295 more");
    assertThat(planned.entry("S0", "S1")).as("the jump dominates").isCloseTo(1, within(0.05));
  }

  @Test
  void aWeekendMarketCostsOnlyThePortfoliosThatHoldIt() throws IOException {
    double alone = plan("").entry("S0", "S1");
    Path file = write();
    StringBuilder weekends = new StringBuilder();
    for (int week = 0; week < 24; week++) {
      weekends.append(LocalDate.of(2024, 1, 6).plusWeeks(week)).append(",,,,,,,,");
      weekends.append(prices[7][5 * week + 4] * 1.001).append('\n');
    }
    Files.writeString(file, weekends, StandardOpenOption.APPEND);
    Path shares = Histories.write(folder.resolve("portfolios.csv"), "portfolio,asset|p,S0|p,S1");
    Planned outside = Planned.of("--prices", file, "--portfolios", shares);
    assertThat(outside.instances())
        .as("the id is that of the file's last date")
        .containsOnlyKeys("p@2024-06-15");
    assertThat(outside.entry("S0", "S1")).isCloseTo(alone, within(1e-15));

    String friday = "--as-of 2024-06-14";
    assertThat(Planned.with("--prices", file, friday).said())
        .contains("7 assets", "S0 (2024-01-06)", "--calendar most");
    Planned most = Planned.with("--prices", file, friday + " --calendar most");
    assertThat(most.said()).isEmpty();
    assertThat(most.entry("S0", "S1")).isCloseTo(alone, within(1e-15));
    assertThat(Planned.with("--prices", file, "--calendar most").entry("S0", "S1"))
        .as("a last Saturday delists nothing")
        .isCloseTo(alone, within(1e-15));
  }

  @Test
  void namesSundaysOnlyWhereAZoneCouldBeTheCause() throws IOException {
    dates = dates.stream().map(date -> LocalDate.parse(date).minusDays(1).toString()).toList();
    assertThat(plan("").said()).isEmpty();
    dates = dates.stream().map(date -> date + " 23:00:00+00:00").toList();
    assertThat(plan("").said()).contains("Sundays", "--time-zone");
    assertThat(plan("--time-zone Europe/Berlin").said()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--calendar any",
        "--calendar most --estimator kendall",
        "--calendar all --half-life 9",
        "--frequency weekly"
      })
  void eachDateOfARangeHasTheEstimateOfItsOwnRun(String options) throws IOException {
    Random random = new Random(5);
    IntStream.range(0, 60)
        .forEach(k -> prices[random.nextInt(8)][random.nextInt(DAYS)] = Double.NaN);
    String common = options + " --window 12 --min-overlap 5 --as-of ";
    Planned range = plan(common + dates.get(110) + "..");
    assertThat(range.instances()).hasSize(10);
    for (int day = 110; day < DAYS; day++) {
      Instance.Loaded inRange = (Instance.Loaded) range.instances().get("all@" + dates.get(day));
      Planned own = plan(common + dates.get(day));
      assertThat(((NcmProblem) inRange.problem()).matrix().toFlatArray())
          .containsExactly(own.problem().matrix().toFlatArray());
      assertThat(inRange.warnings()).isEqualTo(own.first().warnings());
    }
  }

  private void assertFound(Planned planned, String asset, int day, String kind) {
    assertThat(planned.dataWarnings())
        .extracting(DataWarning::asset, DataWarning::date, DataWarning::kind)
        .containsExactly(tuple(asset, dates.get(day), kind));
  }

  /** A market factor, and tails like those of Student's t with four degrees of freedom. */
  private static double[][] walks(int assets, long seed) {
    Random random = new Random(seed);
    double[][] walks = new double[assets][DAYS];
    for (int t = 0; t < DAYS; t++) {
      double market = random.nextGaussian();
      for (double[] walk : walks) {
        double own =
            random.nextGaussian()
                / Math.sqrt((random.nextExponential() + random.nextExponential()) / 2);
        walk[t] = t == 0 ? 50 : walk[t - 1] * Math.exp(0.007 * (market + own));
      }
    }
    return walks;
  }

  private void toReturns(double unit) {
    for (double[] asset : prices) {
      for (int t = DAYS - 1; t >= 0; t--) {
        asset[t] = t == 0 ? Double.NaN : unit * (asset[t] / asset[t - 1] - 1);
      }
    }
  }

  private Planned plan(String options) throws IOException {
    return Planned.with("--prices", write(), options);
  }

  private Path write() throws IOException {
    StringBuilder text = new StringBuilder("date");
    IntStream.range(0, prices.length).forEach(asset -> text.append(",S").append(asset));
    for (int t = 0; t < DAYS; t++) {
      text.append('|').append(dates.get(t));
      for (double[] asset : prices) {
        text.append(',').append(asset[t]);
      }
    }
    return Histories.write(folder.resolve("p.csv"), text.toString());
  }
}
