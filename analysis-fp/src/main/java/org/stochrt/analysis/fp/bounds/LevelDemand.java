package org.stochrt.analysis.fp.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.model.Work;

/** The work of a level's tasks in windows, and the probability that it overflows them. */
final class LevelDemand {
  /** More than the logarithm of any bound that is of use. */
  private static final double USELESS = 1e12;

  /** A utilization this close to 1 is compared with it in exact fractions. */
  private static final double NEARLY_FULL = 1e-9;

  final List<Task> tasks;

  /** The shortest period and the largest jitter of each task. */
  final long[] periods;

  final long[] jitters;

  private final JobSums[] parts;
  private final int[] owners;
  private final long[] longest;

  /** The share of the core that the longest jobs leave, whose sign is exact. */
  private final double spare;

  private final CumulantGrowth[] @Nullable [] growths = new CumulantGrowth[TiltSearch.TILTS][];
  private final TiltSearch windowTilt = new TiltSearch();
  private final TiltSearch tailTilt = new TiltSearch();

  LevelDemand(List<Task> tasks, Function<Task, List<JobSums>> sums) {
    this.tasks = tasks;
    periods = tasks.stream().mapToLong(task -> (long) task.period().min()).toArray();
    jitters = tasks.stream().mapToLong(task -> (long) jitter(task)).toArray();
    parts = tasks.stream().flatMap(task -> sums.apply(task).stream()).toArray(JobSums[]::new);
    owners =
        IntStream.range(0, tasks.size())
            .flatMap(i -> sums.apply(tasks.get(i)).stream().mapToInt(part -> i))
            .toArray();
    longest = Arrays.stream(parts).mapToLong(JobSums::max).toArray();
    spare = spareShare();
  }

  private double spareShare() {
    double rough =
        1
            - IntStream.range(0, parts.length)
                .mapToDouble(i -> (double) longest[i] / periods[owners[i]])
                .sum();
    if (Math.abs(rough) > NEARLY_FULL) {
      return rough;
    }
    BigFraction exact =
        IntStream.range(0, parts.length)
            .mapToObj(i -> new BigFraction(longest[i], periods[owners[i]]))
            .reduce(BigFraction.ONE, BigFraction::subtract);
    return exact.getNumerator().signum() < 0 ? -Double.MIN_VALUE : Math.max(0, rough);
  }

  static double jitter(Task task) {
    return task.jitter().map(Distribution::max).orElse(0.0);
  }

  /** Returns the mean utilization at the shortest periods, or no less where jobs are aborted. */
  static double load(List<Task> tasks) {
    return tasks.stream()
        .mapToDouble(
            task -> Math.min(task.execution().mean(), JobSums.abortCap(task)) / task.period().min())
        .sum();
  }

  /** Returns the probability that a run holds a job longer than those that the windows count. */
  double leftOut() {
    return Arrays.stream(parts).mapToDouble(JobSums::leftOut).sum();
  }

  private CumulantGrowth[] growths(int tilt) {
    CumulantGrowth[] known = growths[tilt];
    if (known == null) {
      known = Arrays.stream(parts).map(part -> part.growth(tilt)).toArray(CumulantGrowth[]::new);
      growths[tilt] = known;
    }
    return known;
  }

  /** Returns Chernoff's bound on some jobs of each task exceeding the room. It is 0 if they fit. */
  double chernoff(long[] jobs, long room) {
    double most = 0;
    for (int i = 0; i < parts.length; i++) {
      most += (double) jobs[owners[i]] * longest[i];
    }
    if (most <= room || room < 0) {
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
  double tail(long length, long[] leads, double blocking) {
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
            .mapToDouble(i -> 2 + (double) (length + jitters[i]) / periods[i])
            .sum();
    return probability(
        tailTilt.least(
            tilt -> {
              CumulantGrowth[] growth = growths(tilt);
              double gamma = TiltSearch.theta(tilt);
              double exponent = gamma * (blocking - 1);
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
