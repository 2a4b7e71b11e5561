package org.stochrt.report.html;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SamplesTest {
  @Test
  void survivalCountsOnlyWhatIsAbove() {
    var samples = new Samples(DoubleStream.of(3, 1, 2, 2));

    assertThat(DoubleStream.of(0, 1, 2, 2.5, 3).map(samples::survival))
        .containsExactly(1.0, 0.75, 0.25, 0.25, 0.0);
  }

  @Test
  void theTailKeepsItsLongestSamples() {
    var samples = new Samples(IntStream.rangeClosed(1, 10_000).asDoubleStream());

    assertThat(samples.towardsTheTail(100))
        .isSorted()
        .startsWith(1.0)
        .endsWith(9998.0, 9999.0, 10_000.0);
  }
}
