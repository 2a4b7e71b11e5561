package org.stochrt.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.stochrt.api.Curve;

class ExceedanceChartTest {
  @Test
  void thinningKeepsBothEndsAndTheFootOfACliff() {
    var curve = Curve.builder();
    for (int t = 0; t < 500; t++) {
      curve.add(t, t < 251 ? 1 : 1e-40);
    }

    assertThat(ExceedanceChart.thinned(curve.build(), 30))
        .hasSizeBetween(10, 30)
        .isSorted()
        .contains(0, 251, 499);
  }

  @Test
  void aShortCurveIsKeptWhole() {
    Curve curve = Curve.builder().add(0, 1).add(1, 1).add(900, 0).build();

    assertThat(ExceedanceChart.thinned(curve, 30)).containsExactly(0, 1, 2);
  }
}
