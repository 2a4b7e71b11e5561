package org.stochrt.model.distribution;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;

/** Sums of uniform parts, which are symmetric: an odd span has half its mass above the middle. */
class SumTest {
  private static Distribution sum(int parts, long values) {
    return Sum.of(Collections.nCopies(parts, new SteppedUniform(1, 1, values)));
  }

  @Test
  void aSumWithinTheWorkLimitIsExact() {
    assertThat(sum(3, 1000).survival(1501)).isCloseTo(0.5, within(1e-12));
  }

  /** On its own lattice this would take some 1e19 multiplications. */
  @Test
  void aSumBeyondTheWorkLimitErrsOnTheSafeSide() {
    Distribution sum = sum(5, 1_000_000_000);
    long middle = 2_500_000_002L;
    assertThat(sum.survival((double) middle)).isBetween(0.5, 0.51);
    long step = 1 << 24;
    long cell = middle / step;
    assertThat(sum.mass(step, Rounding.UP, 2 * middle).survival((double) cell))
        .isBetween(0.5, 0.53);
    assertThat(sum.mass(step, Rounding.DOWN, 2 * middle).survival((double) cell))
        .isBetween(0.47, 0.5);
  }

  /** Either part alone has a billion values below the limit. */
  @Test
  void aPartIsExpandedOnlyAsFarAsTheOthersLeaveRoom() {
    long least = 1_000_000_000;
    Distribution sum =
        Sum.of(List.of(new SteppedUniform(1, 1, least), new SteppedUniform(least, 1, least)));
    Pmf mass = sum.mass(1, Rounding.UP, least + 2);
    assertThat(mass.size()).isEqualTo(2);
    assertThat(mass.probability(1)).isCloseTo(2e-18, within(1e-24));
  }

  /** Analyzers ask this before they expand a sum, so it must show the convolution's work. */
  @Test
  void thePointsOfAFineGridStandForItsMultiplications() {
    assertThat(sum(2, 1_000_000).points(1, 2_000_000)).isGreaterThan(1e9);
  }
}
