package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Uniform draws that lean towards where a phasing is at its worst. Plain draws would never show a
 * miss that needs a rare alignment, or a rare delay. Half of the phasings are plain, so no weight
 * exceeds 2, and in the others one, half or nearly all of the draws are log-uniform.
 */
final class BiasedPhaseSampler {
  private final RandomGenerator random;
  private final double[] shares;
  private final double share;

  /** For each kind of phasing, the logarithm of the density of the draws so far. */
  private final double[] logs;

  BiasedPhaseSampler(int draws, RandomGenerator random) {
    this.random = random;
    shares = new double[] {0, 0, 0, 1.0 / (draws + 1), 0.5, 0.95};
    share = shares[random.nextInt(shares.length)];
    logs = new double[shares.length];
  }

  /** Returns a draw on (0, 1], whose values below {@code least} need not be told apart. */
  double next(double least) {
    double draw = draw(least);
    weigh(1 / ((1 - Math.log(least)) * Math.max(least, draw)));
    return draw;
  }

  /** Returns one of so many places on a circle, biased towards some of them from both sides. */
  long around(long places, long[] centres) {
    long steps = (long) Math.ceil(draw(1.0 / places) * places);
    long centre = centres[random.nextInt(centres.length)];
    long place = Math.floorMod(centre + (random.nextBoolean() ? steps - 1 : -steps), places);
    // Weighed by all centres, or a miss near one would count only when that one is picked.
    double density = 0;
    for (long other : centres) {
      long ahead = Math.floorMod(place - other, places);
      density += density(ahead, places) + density(places - 1 - ahead, places);
    }
    weigh(density / (2 * centres.length));
    return place;
  }

  private double draw(double least) {
    double span = 1 - Math.log(least);
    double plain = 1 - random.nextDouble();
    double biased = plain * span <= 1 ? plain * span * least : least * Math.exp(plain * span - 1);
    return Math.min(1, random.nextDouble() < share ? biased : plain);
  }

  /** Returns how many times likelier a biased draw makes a place that has so many before it. */
  private static double density(long before, long places) {
    return places * (before == 0 ? 1 : Math.log1p(1.0 / before)) / (1 + Math.log((double) places));
  }

  private void weigh(double density) {
    Arrays.setAll(logs, kind -> logs[kind] + Math.log(1 - shares[kind] + shares[kind] * density));
  }

  double weight() {
    return shares.length * Math.exp(-TiltedWork.logSum(logs));
  }
}
