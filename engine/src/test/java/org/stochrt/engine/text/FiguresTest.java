package org.stochrt.engine.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiguresTest {
  @ParameterizedTest
  @CsvSource({
    "0.10416667, 0.1042, 0.104, 0.105",
    "0.19000000000001, 0.19, 0.19, 0.19",
    "2.56942e-46, 2.569e-46, 2.56e-46, 2.57e-46",
    "0.99999, 0.9999, 0.999, 1",
    "0, 0, 0, 0"
  })
  void endsAreRoundedOutwards(double value, String nearest, String lower, String upper) {
    assertThat(List.of(Figures.probability(value), Figures.lower(value), Figures.upper(value)))
        .containsExactly(nearest, lower, upper);
  }
}
