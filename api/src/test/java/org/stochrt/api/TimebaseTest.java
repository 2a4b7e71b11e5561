package org.stochrt.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TimebaseTest {
  private static final Timebase TENTHS = Timebase.of(Unit.MS, new BigDecimal("0.1"), 1);

  @ParameterizedTest
  @CsvSource({
    "0.3, 3, 3",
    "2.7, 27, 27",
    "0.25, 2, 3",
    "100us, 1, 1",
    "1s, 10000, 10000",
    "30Hz, 333, 334",
    "0, 0, 0"
  })
  void roundsDecimalsExactly(String time, long down, long up) {
    assertThat(TENTHS.ticks(Time.parse(time), Rounding.DOWN)).isEqualTo(down);
    assertThat(TENTHS.ticks(Time.parse(time), Rounding.UP)).isEqualTo(up);
    assertThat(TENTHS.holds(Time.parse(time))).isEqualTo(down == up);
  }

  @Test
  void thirdsHoldThirtyHertz() {
    Timebase thirds = Timebase.of(Unit.MS, BigDecimal.ONE, 3);
    assertThat(thirds.ticks(Time.parse("30Hz"))).isEqualTo(100);
    assertThat(thirds).hasToString("1ms/3");
  }

  @Test
  void resultsChangeUnitButBareNumbersDoNot() {
    Timebase shown = TENTHS.withResultsIn(Unit.US);
    assertThat(TENTHS.toUnit(27)).isEqualTo(2.7);
    assertThat(shown.toUnit(27)).isEqualTo(2700);
    assertThat(shown.ticks(Time.parse("2.7"))).isEqualTo(27);
  }

  @Test
  void theLargestTimeIsTwoToTheFiftyThird() {
    assertThat(Timebase.TICKS.ticks(Time.parse("9007199254740992"), Rounding.UP))
        .isEqualTo(1L << 53);
    assertThatThrownBy(() -> Timebase.TICKS.ticks(Time.parse("9007199254740993"), Rounding.UP))
        .hasMessageContaining("too large");
  }

  @Test
  void plainNumbersDoNotMixWithUnits() {
    assertThatThrownBy(() -> Timebase.TICKS.ticks(Time.parse("1ms")))
        .hasMessageContaining("--unit");
  }
}
