package org.stochrt.api;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PmfTest {
  @Test
  void aBuiltFunctionIgnoresLaterAdditions() {
    Pmf.Builder builder = Pmf.builder(2).add(1, 0.25).add(2, 0.25);
    Pmf early = builder.build();
    Pmf late = builder.add(2, 0.25).add(7, 0.25).build();
    assertThat(early.size()).isEqualTo(2);
    assertThat(early.survival(1)).isEqualTo(0.25);
    assertThat(late.survival(1)).isEqualTo(0.75);
  }
}
