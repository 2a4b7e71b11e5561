package org.stochrt.simulator.rare;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Uniform draws that lean towards 0, where a phasing is at its worst. Plain draws would never show
 * a miss that needs a rare alignment, or a rare delay. Half of the phasings are plain, so no weight
 * exceeds 2, and in the others one, half or nearly all of the draws are log-uniform.
 */
final class Leaning {
  private final RandomGenerator random;
  private final double[] shares;
  private final double share;

  /** For each kind of phasing, the logarithm of the density of the draws so far. */
  private final double[] logs;

  Leaning(int draws, RandomGenerator random) {
    this.random = random;
    shares = new double[] {0, 0, 0, 1.0 / (draws + 1), 0.5, 0.95};
    share = shares[random.nextInt(shares.length)];
    logs = new double[shares.length];
  }

  /** Returns a draw on (0, 1], whose values below {@code least} need not be told apart. */
  double next(double least) {
    double span = 1 - Math.log(least);
    double plain = 1 - random.nextDouble();
    double leaning = plain * span <= 1 ? plain * span * least : least * Math.exp(plain * span - 1);
    double draw = Math.min(1, random.nextDouble() < share ? leaning : plain);
    double density = 1 / (span * Math.max(least, draw));
    Arrays.setAll(logs, kind -> logs[kind] + Math.log(1 - shares[kind] + shares[kind] * density));
    return draw;
  }

  double weight() {
    return shares.length * Math.exp(-TiltedWork.logSum(logs));
  }
}
