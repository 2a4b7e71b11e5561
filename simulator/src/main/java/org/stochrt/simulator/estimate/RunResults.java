package org.stochrt.simulator.estimate;

import java.util.Locale;
import java.util.Optional;
import org.stochrt.api.Curve;
import org.stochrt.api.Details;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.model.Interval;
import org.stochrt.simulator.statistics.BatchMeans;

/** Puts the estimates of a run into results. */
final class RunResults {
  static final String TOO_SHORT =
      "the run is too short for this load and these periods, so the interval is wide; raise"
          + " --effort or 'jobs'";
  static final String TRACES_REPEAT = "each trace repeats for ever in its recorded order";

  private static final double UNINFORMATIVE = 0.99;

  private final Run run;
  private final RunSetup setup;
  private final boolean cutShort;
  private final Optional<TransientRuns> start;

  /** Prepares the results of some tasks, from a run that may have had fewer jobs than asked for. */
  RunResults(Run run, int[] tasks, boolean cutShort) {
    this.run = run;
    this.cutShort = cutShort;
    setup = run.setup;
    start =
        setup.request.purpose() == Request.Purpose.FULL
            ? Optional.of(new TransientRuns(run, tasks))
            : Optional.empty();
  }

  Result result(int index, Estimate estimate) {
    Interval miss = estimate.miss();
    var result = Result.estimate(Question.LONG_RUN, miss.value(), miss.low(), miss.high());
    var details =
        Details.builder()
            .count("jobs", estimate.jobs())
            .count("misses", estimate.sample.total(Batch::misses))
            .count("replications", run.layout.replications())
            .time("warmUp", run.layout.warmUp());
    if (setup.levels.starvedMiss(index).isPresent()) {
      Starvation.describe(setup.tasks.get(index), miss, result);
    } else {
      // Response times carry no interval, so a run that says nothing of the misses gives none.
      if (setup.replayed || !estimate.isTooShort() || miss.high() - miss.low() < UNINFORMATIVE) {
        start.ifPresent(runs -> describeResponses(index, estimate, runs, result, details));
      }
      warn(index, estimate, result);
    }
    if (setup.replayed) {
      result.replay().assume(TRACES_REPEAT);
      setup.replay.delaying(index).stream()
          .mapToInt(Replay.Cycle::samples)
          .min()
          .ifPresent(samples -> details.count("traceLength", samples));
    }
    return result.details(details.build()).build();
  }

  private void describeResponses(
      int index,
      Estimate estimate,
      TransientRuns runs,
      Result.Builder result,
      Details.Builder details) {
    boolean growing = estimate.isGrowing();
    BatchSample.Responses responses =
        estimate.sample.responses(
            growing ? (double) setup.tasks.get(index).minDeadline() : Double.POSITIVE_INFINITY);
    Curve curve = responses.curve(estimate::interval);
    result.responseTime(responses.summary()).exceedance(curve);
    details.time("maxResponseTime", growing ? Double.NaN : estimate.sample.longest());
    if (Double.isFinite(runs.split(index))) {
      details.time("maxIdleTime", runs.split(index));
      runs.sample(index).ifPresent(early -> details.group("transient", group(early, curve(early))));
      details.group("steady", group(estimate.sample, curve));
    }
  }

  /** Runs from the empty start are independent, so their number alone limits the band. */
  private static Curve curve(BatchSample early) {
    return early
        .responses(Double.POSITIVE_INFINITY)
        .curve(
            (hits, jobs) ->
                Interval.of(
                    BatchMeans.share(hits, jobs),
                    jobs.length > 1 ? BatchMeans.effectiveTrials(hits, jobs) : 1));
  }

  private static Details group(BatchSample sample, Curve curve) {
    return Details.builder()
        .count("jobs", sample.total(Batch::jobs))
        .number("miss", sample.miss())
        .time("meanResponseTime", sample.mean())
        .curve("exceedance", curve)
        .build();
  }

  private void warn(int index, Estimate estimate, Result.Builder result) {
    if (estimate.isStillFilling()) {
      result.warn(
          "the run is too short: the backlog of this overloaded set was still growing, so more jobs"
              + " may miss in the long run; raise --effort or 'jobs'");
    } else if (estimate.restsOnOnePhase()) {
      result.warn(
          "a run keeps the phase that a busy server or Markov gaps draw at its start, so it cannot"
              + " speak for the other phases; try state-space, or a worst-case bound");
    } else if (estimate.isTooShort()) {
      result.warn(TOO_SHORT);
    }
    if (setup.replay.delaying(index).stream().anyMatch(c -> c.ticks() > run.layout.span())) {
      result.warn("the run is too short to replay a trace to its end; raise --effort or 'jobs'");
    }
    if (cutShort) {
      result.warn(
          String.format(
              Locale.ROOT,
              "only %.0f jobs were simulated, because each takes the policy much work; give more"
                  + " effort",
              run.layout.span() * setup.rate));
    }
    if (run.wasShedInLevel(index)) {
      result.assume(
          "of the late jobs, only the " + run.capacity + " of the best ranks are kept waiting");
    }
  }
}
