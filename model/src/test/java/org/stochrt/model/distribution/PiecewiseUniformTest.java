package org.stochrt.model.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.stochrt.api.Distribution;
import org.stochrt.api.Rounding;
import org.stochrt.model.Ticks;

class PiecewiseUniformTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "normal:mean=1e9,sd=1e7",
        "lognormal:mean=1e8,sd=3e8",
        "gamma:mean=1e8,sd=2e8",
        "uniform:min=1e8,max=3e8",
        "beta:mean=2e8,sd=9e7,min=1e8,max=3e8"
      })
  void fewBinsKeepEveryTailToAThousandthOfItself(String member) {
    Distribution real = Ticks.real(member);
    Distribution time = Rounded.of(real, Rounding.UP, 0);
    List<PiecewiseUniform.Bin> bins = PiecewiseUniform.bins(time, time.upperQuantile(1e-20));
    assertThat(bins).hasSizeLessThan(40_000);
    for (double tail : new double[] {0.999, 0.7, 0.31, 1e-3, 1e-7, 1e-14}) {
      long x = time.upperQuantile(tail);
      double above =
          bins.stream()
              .mapToDouble(
                  bin ->
                      bin.mass() * Math.max(0, Math.min(bin.width(), bin.last() - x)) / bin.width())
              .sum();
      assertThat(above).isCloseTo(real.survival((double) x), within(1e-3 * tail));
    }
  }
}
