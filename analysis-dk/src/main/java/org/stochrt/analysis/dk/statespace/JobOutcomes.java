package org.stochrt.analysis.dk.statespace;

import com.google.common.math.LongMath;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.stochrt.analysis.dk.Exceedance;
import org.stochrt.analysis.dk.Histogram;
import org.stochrt.analysis.dk.Proven;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Distribution;
import org.stochrt.api.Feature;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.model.rules.ActiveJob;

/** Adds up how the jobs of some tasks end, each state weighted by its long-run frequency. */
final class JobOutcomes implements Transitions.Observer {
  private static final int MOST_BUCKETS = 1 << 20;

  /** Below this, rare states may have underflowed, and only an upper end is known. */
  static final double TRUSTED = 1e-280;

  /** A cut that changes fewer jobs than this leaves the mean and the quantiles as they are. */
  private static final double NEGLIGIBLE = 1e-6;

  private static final class Sums {
    double jobs;
    double misses;
    double affected;
    boolean canMiss;
    double lost;
    Optional<Histogram> responses = Optional.empty();
  }

  private final List<Task> tasks;
  private final List<Task> wanted;
  private final Sums[] sums;
  private final long unit;
  private final Optional<Overload> overload;
  private final Optional<Subsystem.TrackedObjective> tracked;
  private double weight;

  JobOutcomes(Subsystem system, List<Task> wanted, boolean withCurves) {
    this.wanted = wanted;
    tasks = system.tasks();
    overload = Overload.of(system);
    tracked = system.tracked();
    sums = Stream.generate(Sums::new).limit(tasks.size() + 1L).toArray(Sums[]::new);
    unit =
        system.platform().reranks()
                || Stream.of(Feature.LOCKS, Feature.SWITCH_COSTS, Feature.WINDOWS)
                    .anyMatch(system.platform()::has)
                || tracked.isPresent()
            ? 1
            : lattice(tasks);
    if (withCurves && tracked.stream().noneMatch(own -> own.objective() instanceof Burst)) {
      wanted.forEach(task -> sums(task).responses = Optional.of(new Histogram(unit, MOST_BUCKETS)));
    }
  }

  /** Returns the sums of a task's jobs, or those of the objective if one is tracked. */
  private Sums sums(Task task) {
    return sums[tracked.isPresent() ? tasks.size() : tasks.indexOf(task)];
  }

  private OptionalLong deadline(Task task) {
    return tracked
        .map(own -> OptionalLong.of(own.objective() instanceof Chain chain ? chain.deadline() : 0))
        .orElse(task.deadline());
  }

  /** Returns a number that divides every time, and so every response time under fixed ranks. */
  private static long lattice(List<Task> tasks) {
    return tasks.stream()
        .flatMapToLong(
            task ->
                LongStream.concat(
                    TaskTimes.of(task).mapToLong(Distribution::lattice),
                    LongStream.of(task.offset(), task.minDeadline())))
        .reduce(0, LongMath::gcd);
  }

  /** Sets the frequency of the state whose jobs come next. */
  void weigh(double visits) {
    weight = visits;
  }

  @Override
  public void ended(int task, long response, boolean late, boolean aborted, double probability) {
    Sums own = sums[task];
    double mass = weight * probability;
    own.jobs += mass;
    own.misses += late ? mass : 0;
    own.canMiss |= late;
    if (own.responses.isPresent() && aborted) {
      own.responses.get().addUnfinished(mass);
    } else if (own.responses.isPresent()) {
      own.responses.get().add(response / unit, mass);
    }
  }

  @Override
  public void tracked(long shortest, long longest, boolean lost, double probability) {
    Sums own = sums[tasks.size()];
    double mass = weight * probability;
    long count = longest - shortest + 1;
    long late =
        lost
            ? count
            : Math.max(0, Math.min(count, longest - deadline(wanted.get(0)).orElseThrow()));
    own.jobs += mass * count;
    own.misses += mass * late;
    own.lost += lost ? mass * count : 0;
    own.canMiss |= late > 0;
    own.responses.ifPresent(
        latencies -> {
          if (lost) {
            latencies.addUnfinished(mass * count);
          } else {
            latencies.addEach(shortest, longest, mass);
          }
        });
  }

  @Override
  public void cut(List<ActiveJob> jobs, double probability) {
    Overload cause = overload.orElseThrow();
    for (Task task : wanted) {
      sums(task).canMiss = true;
      sums(task).affected +=
          weight
              * probability
              * tracked
                  .map(own -> cause.affectedOutcomes(jobs, own))
                  .orElseGet(() -> cause.affectedJobs(jobs, tasks.indexOf(task)));
    }
  }

  /** Returns the results, but for a task that is never released in the long run. */
  Map<Task, Result> results(int states) {
    return wanted.stream()
        .filter(task -> sums(task).jobs > 0)
        .collect(Collectors.toMap(task -> task, task -> result(task, states)));
  }

  private Result result(Task task, int states) {
    Sums own = sums(task);
    double miss = own.misses / own.jobs;
    double error = own.affected / own.jobs;
    Result.Builder result =
        !own.canMiss
            ? Proven.never()
            : miss + error < TRUSTED
                ? Proven.between(0, TRUSTED)
                : Proven.between(miss - error, Math.min(1, miss + error));
    if (own.responses.isPresent()) {
      Exceedance times = own.responses.get().exceedance();
      result.exceedance(curve(task, times, miss, error));
      if (error < NEGLIGIBLE) {
        // A latency that was given up has no length, and so leaves no mean.
        result.responseTime(
            own.lost > NEGLIGIBLE * own.jobs
                ? ResponseTime.of(Double.NaN, times::quantile)
                : times.summary());
      }
    }
    return result.details(Details.builder().count("states", states).build()).build();
  }

  private Curve curve(Task task, Exceedance times, double miss, double error) {
    var curve = Curve.builder();
    for (long t : times.times(times.end(error), deadline(task).orElse(task.minDeadline()))) {
      boolean atDeadline = deadline(task).equals(OptionalLong.of(t));
      double high = (atDeadline ? miss : times.atMost(t)) + error;
      curve.add((double) t, high, (atDeadline ? miss : times.atLeast(t)) - error, high);
    }
    return curve.build();
  }
}
