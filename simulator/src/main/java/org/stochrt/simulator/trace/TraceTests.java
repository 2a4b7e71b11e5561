package org.stochrt.simulator.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.HypergeometricDistribution;
import org.stochrt.api.Trace;
import org.stochrt.api.service.HypothesisTest;
import org.stochrt.simulator.statistics.Autocorrelation;

/**
 * Tests whether the samples of a trace are independent and identically distributed. Each is several
 * tests on ranks, whose least p-value is multiplied by their number, after Bonferroni.
 */
public final class TraceTests {
  /** Half the false-alarm rate that is promised, since χ² is only near the truth. */
  private static final double INDEPENDENCE_LEVEL = 0.005;

  private static final double DISTRIBUTION_LEVEL = 0.01;
  private static final int MAX_LAGS = 20;
  private static final int SAMPLES_PER_LAG = 20;

  /** Ljung–Box needs many pairs of samples that both lie outside the largest class. */
  private static final double FEWEST_PAIRS = 20;

  private static final double[] RUN_SPLITS = {0.5, 0.9, 0.99};
  private static final int QUARTERS = 4;

  private final Ranks ranks;

  /** Prepares the tests, in time proportional to the length of the trace. */
  public TraceTests(Trace trace) {
    ranks = new Ranks(trace);
  }

  /**
   * Tests for serial correlation of the ranks, at lag 1 and at many lags together (Ljung and Box,
   * "On a measure of lack of fit in time series models"), and for runs of long samples (Wald and
   * Wolfowitz, "On a test whether two samples are from the same population").
   */
  public HypothesisTest independence() {
    int n = ranks.length();
    double[] correlations =
        Autocorrelation.of(ranks::rank, n, Math.max(1, Math.min(MAX_LAGS, n / SAMPLES_PER_LAG)));
    List<Double> pValues = new ArrayList<>();
    if (n * Math.pow(1 - ranks.largestShare(), 2) >= FEWEST_PAIRS) {
      for (int lags : new int[] {1, correlations.length}) {
        pValues.add(
            ChiSquaredDistribution.of(lags).survivalProbability(ljungBox(correlations, lags)));
      }
    }
    Arrays.stream(RUN_SPLITS)
        .mapToObj(ranks::split)
        .flatMapToInt(OptionalInt::stream)
        .distinct()
        .forEach(split -> pValues.add(runs(split)));
    double p = bonferroni(pValues);
    boolean rejected = p <= INDEPENDENCE_LEVEL;
    String finding =
        correlations.length == 0
            ? "the samples are all equal, so their order does not matter"
            : String.format(
                Locale.ROOT,
                "%s (rank autocorrelation %.2f at lag 1)",
                rejected
                    ? "the samples depend on those before them"
                    : "the samples show no dependence",
                correlations[0]);
    return new HypothesisTest(
        "Ljung-Box and runs", ljungBox(correlations, correlations.length), p, rejected, finding);
  }

  private double ljungBox(double[] correlations, int lags) {
    double n = ranks.length();
    return IntStream.range(0, lags)
        .mapToDouble(i -> n * (n + 2) * correlations[i] * correlations[i] / (n - i - 1))
        .sum();
  }

  /** In a random order, the number of runs of the samples from a class upward is hypergeometric. */
  private double runs(int split) {
    int n = ranks.length();
    int runs = 0;
    boolean wasLong = false;
    for (int i = 0; i < n; i++) {
      boolean isLong = ranks.classOf(i) >= split;
      runs += isLong && !wasLong ? 1 : 0;
      wasLong = isLong;
    }
    int longOnes = n - ranks.before(split);
    var exact = HypergeometricDistribution.of(n, n - longOnes + 1, longOnes);
    // Only the nearer tail is summed, and only until its terms no longer count.
    int direction = runs < exact.getMean() ? -1 : 1;
    double tail = 0;
    double term = exact.probability(runs);
    for (int count = runs; term > 1e-9 * tail; term = exact.probability(count)) {
      tail += term;
      count += direction;
    }
    return Math.min(1, 2 * tail);
  }

  /** Compares the two halves, and each quarter with the rest, by the Kolmogorov–Smirnov test. */
  public HypothesisTest identicalDistribution() {
    List<Double> pValues = new ArrayList<>();
    double largest = 0;
    double n = ranks.length();
    for (int part = 0; part <= QUARTERS && n >= 2 * QUARTERS; part++) {
      int from = part < QUARTERS ? (int) (n * part / QUARTERS) : 0;
      int to = (int) (part < QUARTERS ? n * (part + 1) / QUARTERS : n / 2);
      double distance = distanceFromRest(from, to);
      double scaled = distance * Math.sqrt((to - from) * (n - to + from) / n);
      pValues.add(
          scaled < 0.3
              ? 1
              : Math.max(0, 1 - new KolmogorovSmirnovTest().ksSum(scaled, 1e-20, 1000)));
      largest = Math.max(largest, distance);
    }
    double p = bonferroni(pValues);
    boolean rejected = p <= DISTRIBUTION_LEVEL;
    return new HypothesisTest(
        "Kolmogorov-Smirnov",
        largest,
        p,
        rejected,
        rejected
            ? "parts of the trace differ in distribution, through drift or through dependence"
            : "the parts of the trace show no difference in distribution");
  }

  private double distanceFromRest(int from, int to) {
    int[] counts = new int[ranks.classCount()];
    for (int i = from; i < to; i++) {
      counts[ranks.classOf(i)]++;
    }
    double inside = 0;
    double distance = 0;
    for (int c = 0; c < counts.length; c++) {
      inside += counts[c];
      double outside = ranks.before(c + 1) - inside;
      distance =
          Math.max(
              distance, Math.abs(inside / (to - from) - outside / (ranks.length() - to + from)));
    }
    return distance;
  }

  private static double bonferroni(List<Double> pValues) {
    return pValues.stream().mapToDouble(p -> p * pValues.size()).reduce(1, Math::min);
  }
}
