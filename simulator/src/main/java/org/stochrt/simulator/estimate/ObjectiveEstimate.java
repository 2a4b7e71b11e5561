package org.stochrt.simulator.estimate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.stochrt.api.Answers;
import org.stochrt.api.Burst;
import org.stochrt.api.Chain;
import org.stochrt.api.Details;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.model.Interval;
import org.stochrt.simulator.schedule.Scope;

/**
 * The share of a chain's latencies or a burst's windows that miss. It is no surer than its least
 * sure task.
 */
final class ObjectiveEstimate {

  private final Run run;
  private final int place;
  private final Scope.Tracked tracked;
  private final BatchSample sample;
  private final int[] tasks;
  private final List<Estimate> estimates;

  /** How often the run renews the phasing of a chain's tasks, and the share that it cannot show. */
  private final double phasings;

  private final double unsampled;

  ObjectiveEstimate(Run run, int place) {
    this.run = run;
    this.place = place;
    tracked = run.setup.scope.tracked().get(place);
    sample = run.tracked(place);
    List<String> names =
        tracked.objective() instanceof Chain chain ? chain.path() : List.of(tracked.task().name());
    tasks =
        IntStream.range(0, run.setup.tasks.size())
            .filter(task -> names.contains(run.setup.tasks.get(task).name()))
            .toArray();
    estimates = Arrays.stream(tasks).mapToObj(task -> new Estimate(run, task)).toList();
    if (tracked.objective() instanceof Chain chain) {
      phasings = run.inputs.phasings(tasks, margin(chain));
      unsampled = run.inputs.unseen(tasks, starting(chain));
    } else {
      phasings = Double.POSITIVE_INFINITY;
      unsampled = 0;
    }
  }

  /** Returns the further delay that would leave a chain with no miss still. */
  private double margin(Chain chain) {
    return sample.total(Batch::jobs) > 0 && sample.total(Batch::misses) == 0
        ? (chain.deadline() - sample.longest()) / 2
        : 0;
  }

  /** Returns the task whose releases start a chain's latencies, or −1 if events do. */
  private int starting(Chain chain) {
    return Arrays.stream(tasks)
        .filter(task -> run.setup.tasks.get(task).name().equals(chain.path().get(0)))
        .filter(task -> chain.from() != Chain.Start.EVENT)
        .map(run.setup.levels::root)
        .findFirst()
        .orElse(-1);
  }

  /** Returns why the run says nothing of the objective. */
  private Optional<String> refusal() {
    if (Arrays.stream(tasks)
        .anyMatch(
            task ->
                run.wasShedInLevel(task)
                    && (tracked.objective() instanceof Chain || run.isDistorted(task)))) {
      return Optional.of("late jobs pile up without end, and too many wait at once");
    }
    return sample.total(Batch::jobs) == 0
            || estimates.stream().anyMatch(estimate -> estimate.jobs() == 0)
        ? Optional.of("the run is too short for it; raise --effort or 'jobs'")
        : Optional.empty();
  }

  private Interval interval(long[] hits, long[] trials) {
    List<Interval> each =
        estimates.stream()
            .map(estimate -> estimate.interval(hits, trials, run.setup.span(tracked)))
            .map(own -> own.allowingUnseen(phasings).allowingUnknown(unsampled))
            .toList();
    // A starving task meets deadlines at first, so its run can only be too low.
    boolean starves =
        Arrays.stream(tasks).anyMatch(task -> run.setup.levels.starvedMiss(task).isPresent());
    return new Interval(
        each.get(0).value(),
        each.stream().mapToDouble(Interval::low).min().orElseThrow(),
        starves ? 1 : each.stream().mapToDouble(Interval::high).max().orElseThrow());
  }

  private Interval miss() {
    return interval(sample.each(Batch::misses), sample.each(Batch::jobs));
  }

  /** Returns how many times longer a run must be to make the answer sharp. */
  double shortfall() {
    if (refusal().isPresent()) {
      return sample.total(Batch::jobs) == 0 ? Double.POSITIVE_INFINITY : 1;
    }
    return Estimator.shortfall(
        miss(), tracked.objective().limit().stream(), run.setup.request.purpose());
  }

  /** Adds the result, or the reason for none. */
  Answers.Builder answer(Answers.Builder answers) {
    return refusal()
        .map(reason -> answers.decline(tracked.task(), tracked.objective(), reason))
        .orElseGet(() -> answers.add(tracked.task(), tracked.objective(), result()));
  }

  private Result result() {
    Interval miss = miss();
    var result = Result.estimate(Question.LONG_RUN, miss.value(), miss.low(), miss.high());
    var details = Details.builder().count("misses", sample.total(Batch::misses));
    if (tracked.objective() instanceof Burst) {
      details
          .count("windows", sample.total(Batch::jobs))
          .count("longestRun", run.longestRun(place));
    } else {
      details
          .count("latencies", sample.total(Batch::jobs))
          .time("maxLatency", sample.total(Batch::unfinished) > 0 ? Double.NaN : sample.longest());
      if (run.setup.request.purpose() == Request.Purpose.FULL) {
        BatchSample.Responses latencies = sample.responses(Double.POSITIVE_INFINITY);
        ResponseTime summary = latencies.summary();
        // A latency that was given up has no length, and so leaves no mean.
        result
            .responseTime(
                sample.total(Batch::unfinished) == 0
                    ? summary
                    : ResponseTime.of(
                        Double.NaN, level -> summary.quantile(level).orElse(Double.NaN)))
            .exceedance(latencies.curve(this::interval));
      }
    }
    if (Estimate.isTooShort(phasings, unsampled)
        || estimates.stream().anyMatch(Estimate::isTooShort)) {
      result.warn(RunResults.TOO_SHORT);
    }
    if (run.setup.replayed) {
      result.replay().assume(RunResults.TRACES_REPEAT);
    }
    return result.details(details.build()).build();
  }
}
