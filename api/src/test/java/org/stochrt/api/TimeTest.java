package org.stochrt.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimeTest {
  @ParameterizedTest
  @CsvSource({
    "2.5, 2.5",
    "25ms, 25ms",
    "25 MS, 25ms",
    "3µs, 3us",
    "3 μs, 3us",
    "1e3ns, 1000ns",
    ".50, 0.5",
    "+2 seconds, 2s",
    "30Hz, 30Hz",
    "1.5kHz, 1500Hz",
    "2MHz, 2000000Hz",
    "500mHz, 0.5Hz",
    "1e30, 1E+30"
  })
  void readsAndWritesWithoutLoss(String typed, String written) {
    assertThat(Time.parse(typed)).hasToString(written).isEqualTo(Time.parse(written));
    assertThat(Time.parse(typed)).hasSameHashCodeAs(Time.parse(written));
  }

  @ParameterizedTest
  @CsvSource({
    "-1, negative",
    "0Hz, no period",
    "'1,5', not a time",
    "NaN, not a time",
    "'', not a time",
    "5 min, unknown unit",
    "1e999999, too large",
    "1e-200, too small",
    "0x10, not a time"
  })
  void refusesWhatIsNoTime(String typed, String cause) {
    assertThatThrownBy(() -> Time.parse(typed))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void onlyABareNumberTakesTheFallbackUnit() {
    assertThat(Time.parse("2").orIn(Unit.US)).hasToString("2us");
    assertThat(Time.parse("2ms").orIn(Unit.US)).hasToString("2ms");
    assertThat(Time.parse("2Hz").orIn(Unit.US)).hasToString("2Hz");
  }
}
