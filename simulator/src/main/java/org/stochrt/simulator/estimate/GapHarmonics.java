package org.stochrt.simulator.estimate;

import com.google.common.math.LongMath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.complex.Complex;
import org.stochrt.api.Distribution;
import org.stochrt.api.Pmf;
import org.stochrt.api.Rounding;
import org.stochrt.api.Timebase;

/**
 * How fast a task's random gaps move it through the phases of another clock. Gaps that vary widely
 * may still keep one phase, if all but a few are multiples of that clock's period. The phase's
 * harmonic of frequency ω fades by the factor E exp(iω gap) with each gap.
 */
final class GapHarmonics {
  private static final int MOST_POINTS = 256;

  /** Other gaps may be simple fractions of the usual one. */
  private static final int MULTIPLES = 6;

  /** A harmonic that fades slowly: its number of phases, and for how many ticks it lasts. */
  record Slow(long phases, double ticks) {}

  private final double[] values;
  private final double[] masses;
  private final boolean drawn;
  private final double mean;
  private final long lattice;
  private final long usual;

  /** The common divisors of the likelier gaps, where those are coarser than that of all. */
  private final long[] divisors;

  /** The least range that holds an eighth of the drawn gaps. Finer patterns are blurred. */
  private final double blur;

  GapHarmonics(Distribution gap) {
    mean = gap.mean();
    usual = gap.upperQuantile(0.5);
    drawn = gap.points(1, Timebase.MAX_TICKS) > MOST_POINTS;
    if (drawn) {
      // A gap that so many draws lack counts as one that never comes, which is the safe side.
      values =
          DoubleStream.generate(gap.sampler(new SplittableRandom(0)))
              .limit(MOST_POINTS)
              .sorted()
              .toArray();
      masses = DoubleStream.generate(() -> 1.0 / MOST_POINTS).limit(MOST_POINTS).toArray();
    } else {
      Pmf points = gap.mass(1, Rounding.UP, Timebase.MAX_TICKS);
      values =
          IntStream.range(0, points.size()).mapToDouble(i -> (double) points.value(i)).toArray();
      masses = IntStream.range(0, points.size()).mapToDouble(points::probability).toArray();
    }
    lattice = drawn ? gap.lattice() : divisor(0);
    divisors =
        DoubleStream.of(1e-3, 1e-5, 1e-7)
            .mapToLong(this::divisor)
            .filter(own -> own > lattice)
            .distinct()
            .toArray();
    int eighth = MOST_POINTS / 8;
    blur =
        drawn
            ? IntStream.range(eighth, MOST_POINTS)
                .mapToDouble(i -> values[i] - values[i - eighth])
                .min()
                .orElseThrow()
            : 0;
  }

  private long divisor(double leastMass) {
    return IntStream.range(0, values.length)
        .filter(i -> masses[i] >= leastMass)
        .mapToLong(i -> (long) values[i])
        .reduce(0, LongMath::gcd);
  }

  private long[] strides() {
    return LongStream.concat(LongStream.of(usual), Arrays.stream(divisors)).distinct().toArray();
  }

  /** Returns the harmonics of two tasks' phasing that outlast a few gaps, and yet change. */
  List<Slow> slowWith(GapHarmonics other) {
    double brief = MULTIPLES * Math.max(mean, other.mean);
    List<Slow> slow = new ArrayList<>();
    for (long period : other.strides()) {
      for (long stride : strides()) {
        double most =
            period / Math.max(stride == usual ? blur : 0, period == other.usual ? other.blur : 0);
        for (long pattern : patterns(stride, period)) {
          for (long m = pattern; m <= Math.min(most, (double) MULTIPLES * pattern); m += pattern) {
            // The lattices keep some harmonics for good, in the long run as in the run.
            if (!(keeps(m, period) && other.keeps(m, period))) {
              double ticks = 1 / fading(m, period).add(other.fading(m, period).conjugate()).abs();
              if (ticks > brief) {
                slow.add(new Slow(m, ticks));
              }
            }
          }
        }
      }
    }
    return slow;
  }

  private boolean keeps(long m, long period) {
    return m % (period / LongMath.gcd(lattice, period)) == 0;
  }

  /** Returns by how much, in each tick, the m-th harmonic of a period changes. */
  private Complex fading(long m, long period) {
    double real = 0;
    double imaginary = 0;
    for (int i = 0; i < values.length; i++) {
      double turns = values[i] % period / period * m;
      double half = Math.PI * (turns - Math.rint(turns));
      real += masses[i] * 2 * Math.pow(Math.sin(half), 2);
      imaginary += masses[i] * Math.sin(2 * half);
    }
    // What chance in the draws explains is no drift.
    double noise = drawn ? 3 * Math.sqrt(2 * real / values.length) : 0;
    return new Complex(
        real / mean, Math.copySign(Math.max(0, Math.abs(imaginary) - noise), imaginary) / mean);
  }

  /** Euclid's algorithm gives the numbers of strides that come ever closer to whole periods. */
  private static List<Long> patterns(long stride, long period) {
    List<Long> patterns = new ArrayList<>(List.of(1L));
    long before = 0;
    for (long divisor = period, rest = stride % period; rest > 0; ) {
      long pattern = patterns.get(patterns.size() - 1);
      patterns.add(divisor / rest * pattern + before);
      before = pattern;
      long remainder = divisor % rest;
      divisor = rest;
      rest = remainder;
    }
    return patterns;
  }
}
