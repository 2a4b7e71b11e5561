package org.stochrt.analysis.fp.bounds;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.Markov;
import org.stochrt.model.distribution.Sum;

/** The sums of successive times of one independent part of a task's execution time. */
abstract class JobSums {
  /** The probability allowed for a run to hold any time beyond the cap of an unbounded part. */
  static final double BEYOND = 1e-24;

  private final @Nullable CumulantGrowth[] growths = new CumulantGrowth[TiltSearch.TILTS];
  private final double leftOut;

  JobSums(double leftOut) {
    this.leftOut = leftOut;
  }

  /**
   * Returns a function from a load to the parts of its time, each of which is made once for all
   * levels.
   */
  static Function<DemandTerm, List<JobSums>> shared() {
    Map<List<Object>, List<JobSums>> known = new ConcurrentHashMap<>();
    return load -> {
      List<JobSums> drawn =
          known.computeIfAbsent(
              List.of(load.time().summands(), load.longest(), load.task()),
              key -> parts(load.time()).stream().map(part -> of(load, Sum.of(part))).toList());
      return load.extra() == 0
          ? drawn
          : Stream.concat(
                  drawn.stream(),
                  known
                      .computeIfAbsent(
                          List.of(load.extra()),
                          key ->
                              List.of(
                                  new IndependentSums(
                                      Discrete.of((long) load.extra()), (long) load.extra(), 0)))
                      .stream())
              .toList();
    };
  }

  private static Collection<List<Distribution>> parts(Distribution time) {
    return Markov.within(time).isEmpty()
        ? time.summands().stream()
            .collect(
                Collectors.groupingBy(Distribution::isConstant, TreeMap::new, Collectors.toList()))
            .values()
        : time.summands().stream().map(List::of).toList();
  }

  private static JobSums of(DemandTerm load, Distribution part) {
    double most = (double) Timebase.MAX_TICKS;
    // A job that is aborted makes the same schedule at any length beyond its deadline.
    double cap = Math.min(part.max(), load.longest());
    // Without an upper end there may be no generating function, as for a lognormal time.
    double quantile =
        part.max() < most
            ? cap
            : (double) part.upperQuantile(BEYOND / (most / load.task().period().min() + 1));
    double leftOut = quantile >= cap ? 0 : quantile < most ? BEYOND : 1;
    long longest = (long) Math.min(cap, quantile);
    return part.modulation()
        .<JobSums>map(modulation -> new MarkovSums(modulation, longest, leftOut))
        .orElseGet(() -> new IndependentSums(part, longest, leftOut));
  }

  /** Returns the length beyond which the task's jobs cannot be told apart. */
  static double abortCap(Task task) {
    return task.onMiss() == OnMiss.ABORT ? task.maxDeadline() + 1 : Double.POSITIVE_INFINITY;
  }

  /** Returns the probability that the longest possible run holds a time that the sums leave out. */
  final double leftOut() {
    return leftOut;
  }

  /** A growth is immutable, so one that is seen needs no lock. */
  final CumulantGrowth growth(int tilt) {
    CumulantGrowth known = growths[tilt];
    return known == null ? newGrowth(tilt) : known;
  }

  private synchronized CumulantGrowth newGrowth(int tilt) {
    CumulantGrowth growth = growths[tilt];
    if (growth == null) {
      growth = growthAt(TiltSearch.theta(tilt));
      growths[tilt] = growth;
    }
    return growth;
  }

  abstract CumulantGrowth growthAt(double theta);

  abstract long max();

  /**
   * Returns a term no smaller than the sum of some jobs, up to a limit beyond which sums need not
   * be told apart. It is as fine as the allowance lets it be, for making it and for using it.
   */
  abstract Optional<Term> sum(long jobs, long limit, Work work, double allowance);
}
