package org.qsdp.option;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qsdp.problem.Method;

class OptionValuesTest {
  private static final Option<Integer> WINDOW =
      Option.wholeNumber("window", "N", 2, "Days.").orElse(252);
  private static final Option<Boolean> NO_HEADER = Option.flag("no_header", "No header.");
  private static final Option<String> MISSING =
      Option.text("missing", "CODE", "A gap.").repeatable();
  private static final List<Option<?>> ALL =
      List.of(SettingOptions.METHOD, NcmOptions.MIN_EIGENVALUE, WINDOW, NO_HEADER, MISSING);

  @Test
  void aValueIsFoundByItsKeyOrItsArgument() {
    OptionValues values =
        OptionValues.parse(
            Map.of("--min-eigenvalue", "1e-4", "method", "Short-Step", "missing", "ND\n-99"), ALL);

    assertThat(values.get(NcmOptions.MIN_EIGENVALUE)).isEqualTo(0.0001);
    assertThat(values.get(SettingOptions.METHOD)).isEqualTo(Method.SHORT_STEP);
    assertThat(values.all(MISSING)).containsExactly("ND", "-99");
    assertThat(values.has(WINDOW)).isFalse();
    assertThat(values.get(WINDOW)).isEqualTo(252);
  }

  @ParameterizedTest
  @CsvSource({
    "no_header,true,true",
    "no_header,False,false",
    "header,false,true",
    "header,true,false"
  })
  void aNegativeFlagAlsoHasAPositiveKey(String key, String text, boolean expected) {
    assertThat(OptionValues.parse(Map.of(key, text), ALL).get(NO_HEADER)).isEqualTo(expected);
  }

  @Test
  void theRecordedSettingsHaveDefaultsAndOneSpellingButNoFalseFlags() {
    OptionValues values =
        OptionValues.parse(Map.of("min_eigenvalue", ".00010", "header", "true"), ALL);

    assertThat(values.byArgument(ALL))
        .isEqualTo(Map.of("--method", "auto", "--min-eigenvalue", "1.0E-4", "--window", "252"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "window | 1 | window is 1; it must be 2 or more.",
        "window | 2.5 | window is 2.5; it must be a whole number",
        "window | 1e10 | window is 1e10; it must be a whole number",
        "min_eigenvalue | NaN | min_eigenvalue is NaN; it must be a number.",
        "min_eigenvalue | 0,1 | min_eigenvalue is \"0,1\"; it must be a number.",
        "min_eigenvalue | 1 | it must lie in [0, 1).",
        "header | no | header is no; it must be true or false.",
        "method | newton | The method \"newton\" is unknown. Use one of: auto, recentred,",
        "floor | 1 | The option \"floor\" is unknown. The options are method, min_eigenvalue,"
      })
  void aRefusalNamesTheOptionAndTheRule(String key, String text, String message) {
    assertThatThrownBy(() -> OptionValues.parse(Map.of(key, text), ALL))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anOptionUnderTwoNamesIsRefused() {
    assertThatThrownBy(() -> OptionValues.parse(Map.of("header", "true", "no_header", "true"), ALL))
        .hasMessageContaining("given twice");
  }

  @Property(seed = "1", tries = 200)
  void theShortestSpellingReadsBackExactly(@ForAll long bits) {
    double number = Double.longBitsToDouble(bits) + 0.0;
    assertThat(Double.valueOf(Spelling.shortest(number))).isEqualTo(Double.valueOf(number));
  }
}
