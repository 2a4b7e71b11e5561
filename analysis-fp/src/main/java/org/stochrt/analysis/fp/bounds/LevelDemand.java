package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.stochrt.analysis.fp.FixedPriorityCost;
import org.stochrt.model.Work;

/** The work of a level's tasks in windows, and the probability that it overflows them. */
final class LevelDemand {
  /** More than the logarithm of any bound that is of use. */
  private static final double USELESS = 1e12;

  /** A utilization this close to 1 is compared with it in exact fractions. */
  private static final double NEARLY_FULL = 1e-9;

  final Demand stated;

  /** The shortest period and the largest jitter of each task. */
  final long[] periods;

  final long[] jitters;

  /** A window of length x holds at most (x + lead)/T jobs. */
  final long[] leads;

  final int[] heaviestFirst;

  private long evaluations;

  private final JobSums[] parts;
  private final int[] owners;
  private final long[] longest;

  /** The share of the core that the longest jobs leave, whose sign is exact. */
  private final double spare;

  private final CumulantGrowth[] @Nullable [] growths = new CumulantGrowth[TiltSearch.TILTS][];
  private final TiltSearch windowTilt = new TiltSearch();
  private final TiltSearch tailTilt = new TiltSearch();

  LevelDemand(Demand stated, Function<DemandTerm, List<JobSums>> sums) {
    this.stated = stated;
    List<DemandTerm> loads = stated.loads();
    periods = loads.stream().mapToLong(load -> (long) load.releases().period()).toArray();
    jitters = loads.stream().mapToLong(load -> (long) load.releases().jitter()).toArray();
    leads = IntStream.range(0, periods.length).mapToLong(i -> jitters[i] + periods[i]).toArray();
    double[] means = loads.stream().mapToDouble(load -> load.time().mean()).toArray();
    heaviestFirst =
        IntStream.range(0, means.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -means[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    List<List<JobSums>> each = loads.stream().map(sums).toList();
    parts = each.stream().flatMap(List::stream).toArray(JobSums[]::new);
    owners =
        IntStream.range(0, loads.size())
            .flatMap(i -> each.get(i).stream().mapToInt(part -> i))
            .toArray();
    longest = Arrays.stream(parts).mapToLong(JobSums::max).toArray();
    spare = spareShare();
  }

  /** Returns the work of Chernoff's bounds so far. */
  double work() {
    return FixedPriorityCost.DEMAND_TERM.times((double) evaluations * (parts.length + 4));
  }

  /**
   * Returns how many releases can lie on either side of a given distance from the job's, as
   * execution times have it.
   */
  double straddling() {
    double own = stated.own().releases().inherited();
    return stated.single()
        ? 0
        : stated.loads().stream()
            .mapToDouble(
                load -> Math.ceil((own + load.releases().inherited()) / load.releases().period()))
            .sum();
  }

  private double spareShare() {
    double rough =
        stated.supply().share
            - IntStream.range(0, parts.length)
                .mapToDouble(i -> (double) longest[i] / periods[owners[i]])
                .sum();
    if (Math.abs(rough) > NEARLY_FULL) {
      return rough;
    }
    if (stated.supply().share != 1) {
      return -Double.MIN_VALUE;
    }
    BigFraction exact =
        IntStream.range(0, parts.length)
            .mapToObj(i -> new BigFraction(longest[i], periods[owners[i]]))
            .reduce(BigFraction.ONE, BigFraction::subtract);
    return exact.getNumerator().signum() < 0 ? -Double.MIN_VALUE : Math.max(0, rough);
  }

  /** Returns the probability that a run holds a job longer than those that the windows count. */
  double leftOut() {
    return Arrays.stream(parts).mapToDouble(JobSums::leftOut).sum();
  }

  private CumulantGrowth[] growths(int tilt) {
    evaluations++;
    CumulantGrowth[] known = growths[tilt];
    if (known == null) {
      known = new CumulantGrowth[parts.length];
      for (int i = 0; i < parts.length; i++) {
        known[i] = parts[i].growth(tilt);
      }
      growths[tilt] = known;
    }
    return known;
  }

  /** Returns Chernoff's bound on some jobs of each task exceeding the room. It is 0 if they fit. */
  double chernoff(long[] jobs, long room) {
    if (most(jobs) <= room || room < 0) {
      return room < 0 ? 1 : 0;
    }
    return probability(
        windowTilt.least(
            tilt -> {
              CumulantGrowth[] growth = growths(tilt);
              double exponent = -TiltSearch.theta(tilt) * (room + 1);
              for (int i = 0; i < growth.length; i++) {
                exponent += growth[i].of(jobs[owners[i]]);
              }
              return exponent;
            },
            room));
  }

  /** Returns the most work of some jobs of each task. */
  double most(long[] jobs) {
    double most = 0;
    for (int i = 0; i < parts.length; i++) {
      most += (double) jobs[owners[i]] * longest[i];
    }
    return most;
  }

  /** Returns the tilt of the last such bound. */
  double tilt() {
    return windowTilt.theta();
  }

  private static double probability(double exponent) {
    return exponent < 0 ? Math.max(Double.MIN_NORMAL, Math.exp(exponent)) : 1;
  }

  /** Returns a bound on the same by convolution, which is 1 if the allowance is too small. */
  double convolved(long[] jobs, long room, Work work, double allowance) {
    if (room < 0) {
      // The blocking alone outlasts the window.
      return 1;
    }
    double end = work.spent() + allowance;
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < parts.length; i++) {
      if (jobs[owners[i]] > 0) {
        Optional<Term> term =
            parts[i].sum(jobs[owners[i]], room, work, allowance / 2 / parts.length);
        if (term.isEmpty()) {
          return 1;
        }
        terms.add(term.get());
      }
    }
    return Overrun.of(terms, room, work)
        .map(
            overrun -> Tail.probability(overrun, work, Math.max(allowance / 2, end - work.spent())))
        .map(probability -> Math.max(Double.MIN_NORMAL, probability))
        .orElse(1.0);
  }

  /** Returns about the least work of a convolution. */
  double leastConvolution() {
    return IndependentSums.visits(8.0 * parts.length);
  }

  /**
   * Returns a bound on what all windows from some length on add to the union bound. One of length x
   * holds at most (x + lead)/T jobs of each task, so its Chernoff bound falls as exp(−γx). The
   * candidates before x may each have such a window, and those beyond it form a geometric series.
   */
  double tail(long length, long[] leads, double blocked) {
    double blocking = blocked + stated.supply().lag;
    double excess = blocking;

    for (int i = 0; i < parts.length; i++) {
      excess += (double) longest[i] * leads[owners[i]] / periods[owners[i]];
    }
    // An overflow is one tick at least.
    if (spare >= 0 && excess - spare * length < 0.5) {
      return 0;
    }
    double rate = Arrays.stream(periods).mapToDouble(period -> 1.0 / period).sum();
    double candidates =
        IntStream.range(0, periods.length)
            .mapToDouble(
                i -> 2 + (length + jitters[i] + stated.own().releases().inherited()) / periods[i])
            .sum();
    return probability(
        tailTilt.least(
            tilt -> {
              CumulantGrowth[] growth = growths(tilt);
              double gamma = TiltSearch.theta(tilt);
              double exponent = gamma * (blocking - 1);
              gamma *= stated.supply().share;
              for (int i = 0; i < growth.length; i++) {
                double slope = growth[i].slope / periods[owners[i]];
                gamma -= slope;
                exponent += growth[i].intercept + slope * leads[owners[i]];
              }
              // Where the series diverges, lead the search to flatter tilts.
              return gamma > 0
                  ? exponent - gamma * length + Math.log(candidates + rate / gamma)
                  : USELESS - tilt;
            },
            length));
  }
}
