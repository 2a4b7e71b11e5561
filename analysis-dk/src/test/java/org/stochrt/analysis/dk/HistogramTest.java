package org.stochrt.analysis.dk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class HistogramTest {
  @Test
  void widerBucketsStillBracketEveryProbability() {
    var histogram = new Histogram(3, 64);
    LongStream.range(0, 1000).forEach(units -> histogram.add(units, 1));
    histogram.addUnfinished(250);
    Exceedance exceedance = histogram.exceedance();
    for (long t = 0; t < 3100; t++) {
      double truth = (Math.max(0, 999 - t / 3) + 250) / 1250.0;
      assertThat(truth).isBetween(exceedance.atLeast(t), exceedance.atMost(t));
    }
    assertThat(exceedance.mean()).isEqualTo(1498.5);
    assertThat(exceedance.quantile(0.5)).isBetween(1872.0, 1872.0 + 48);
    assertThat(exceedance.quantile(0.9)).isInfinite();
  }
}
