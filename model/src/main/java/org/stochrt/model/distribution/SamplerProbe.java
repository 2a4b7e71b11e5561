package org.stochrt.model.distribution;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;

/** Tries whether a sampler gives the independent draws that its distribution describes. */
public final class SamplerProbe {
  private static final int DRAWS = 200_000;
  private static final int[] LAGS = {1, 2, 3, 4, 5, 6, 7, 8, 10, 16, 32, 64, 100, 256, 1000};

  /** Minus the logarithm of the chance that a sound sampler fails one comparison. */
  private static final double SURPRISE = 28;

  private SamplerProbe() {}

  /** Returns what is wrong with the sampler, as a lower-case clause. It takes a fixed seed. */
  public static Optional<String> flaw(Distribution time) {
    double[] draws =
        DoubleStream.generate(time.sampler(new SplittableRandom(1))).limit(DRAWS).toArray();
    double[] sorted = draws.clone();
    Arrays.sort(sorted);
    // Halving towards both ends, since bursts of rare values matter most.
    double[] thresholds =
        IntStream.iterate(DRAWS / 2, rank -> rank > 0, rank -> rank / 2)
            .flatMap(rank -> IntStream.of(rank - 1, DRAWS - rank))
            .mapToDouble(index -> sorted[index])
            .distinct()
            .toArray();
    boolean strays = false;
    for (double threshold : thresholds) {
      var above = new BitSet(DRAWS);
      for (int i = 0; i < DRAWS; i++) {
        above.set(i, draws[i] > threshold);
      }
      // The bound of Dvoretzky, Kiefer and Wolfowitz.
      strays |=
          Math.abs((double) above.cardinality() / DRAWS - time.survival(threshold))
              > Math.sqrt(SURPRISE / (2 * DRAWS));
      if (above.cardinality() > DRAWS / 2) {
        above.flip(0, DRAWS);
      }
      for (int lag : LAGS) {
        if (depends(above, lag)) {
          return Optional.of(
              "its sampler has memory: a draw depends on the one "
                  + lag
                  + " before it, but analyzers take draws as independent; give dependent times as a"
                  + " trace");
        }
      }
    }
    return strays
        ? Optional.of("its sampler's draws do not follow its survival function")
        : Optional.empty();
  }

  /** Holds the pairs of hits a lag apart against Chernoff's bound for a Poisson count. */
  private static boolean depends(BitSet hits, int lag) {
    BitSet pairs = hits.get(lag, DRAWS);
    double expected =
        (double) pairs.cardinality() * hits.get(0, DRAWS - lag).cardinality() / (DRAWS - lag);
    pairs.and(hits);
    int count = pairs.cardinality();
    return (count == 0 ? 0 : count * Math.log(count / expected)) - count + expected > SURPRISE;
  }
}
