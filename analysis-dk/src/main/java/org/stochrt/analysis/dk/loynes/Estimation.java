package org.stochrt.analysis.dk.loynes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.stochrt.analysis.dk.ExactCost;
import org.stochrt.analysis.dk.periodic.Lateness;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Lundberg;
import org.stochrt.analysis.dk.periodic.SamplePath;
import org.stochrt.analysis.dk.periodic.Timeline.Subject;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.api.Details;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.model.Interval;
import org.stochrt.model.Level;
import org.stochrt.model.Work;

/** The sampling for one task: what it costs, and what it gives. */
final class Estimation {
  /** The share of one sample by which stopping early may bias the result. */
  private static final double BIAS = 0.01;

  private static final double USUAL_BIAS = 1e-7;
  private static final int CHUNKS = 32;
  private static final int DRAWS_PER_CHUNK = 1024;

  private final Request request;
  private final Task task;
  private final LevelWorkload workload;
  private final BacklogFormula formulas;
  private final int own;

  Estimation(Request request, Task task, BacklogFormula formulas) {
    this.request = request;
    this.task = task;
    this.formulas = formulas;
    workload = LevelWorkload.of(Level.of(request.taskSet(), task));
    own = workload.tasks().indexOf(task);
  }

  /** Returns why the response times of this workload cannot be sampled, if they cannot. */
  Optional<String> refusal() {
    if (workload.regime() == LevelWorkload.Regime.UNSTABLE) {
      return Optional.of(
          "the backlog has no steady state, since the mean utilization is 1 or more");
    }
    return workload.isOvertaken(own)
            && !workload.aborts(own)
            && Level.utilization(workload.tasks()) >= 1
        ? Optional.of("later jobs can overtake for ever, since the mean utilization is 1 or more")
        : Optional.empty();
  }

  /** Returns whether the sample is of the real schedule. */
  boolean isFaithful(Lateness lateness) {
    return formulas == BacklogFormula.CORRECTED && lateness.abortingTask(workload, task).isEmpty();
  }

  /** Returns the work of one sample, with the demand taken as normal. */
  double workPerSample() {
    if (workload.isModulated() && workload.regime() == LevelWorkload.Regime.STABLE) {
      // A normal demand would miss the rare long bursts of Markov times.
      var work = new Work(request, Double.POSITIVE_INFINITY);
      var bounds = new Lundberg(workload, new Truncation(workload, USUAL_BIAS), work);
      return workPerSample(bounds.warmUp(USUAL_BIAS));
    }
    double slack = workload.slack();
    double steps =
        workload.regime() == LevelWorkload.Regime.BOUNDED
            ? 1
            : 2 + 10 * workload.variance() / (slack * slack);
    return workPerSample(steps);
  }

  private double workPerSample(double steps) {
    double ahead =
        IntStream.range(0, workload.tasks().size()).mapToDouble(workload::meanWork).sum()
            + (steps > 1 ? workload.variance() / (2 * workload.slack()) : 0);
    double higher = Level.utilization(workload.tasks()) - task.utilization();
    double response = ahead / Math.max(0.01, 1 - higher);
    double window =
        workload.aborts(own) ? Math.min(response, (double) task.minDeadline()) : response;
    double walks = steps + 1 + window / workload.period(own);
    return ExactCost.PATH_JOB.times(workload.jobs()) * walks
        + ExactCost.RESPONSE.times(workload.jobs(own))
        + ExactCost.SAMPLE.once();
  }

  /**
   * Returns a result, unless {@code budget} pays for fewer than {@code least} samples.
   *
   * @param most the samples to draw if the budget allows
   */
  Optional<Result> estimate(long least, long most, double budget, Lateness lateness) {
    var sampler = new BacklogSampler(request, workload, formulas, BIAS / most);
    double each = workPerSample(sampler.steps());
    if (budget / each < least) {
      return Optional.empty();
    }
    List<Subject> jobs;
    try {
      var work = new Work(request, budget);
      jobs = sampler.jobs(own, work);
      each = Math.max(each, sampler.trialWork(jobs, work));
    } catch (Work.Exhausted e) {
      return Optional.empty();
    }
    long samples = (long) Math.min((double) most, budget / each);
    if (samples < least) {
      return Optional.empty();
    }
    List<SplittableRandom> randoms = split(new SplittableRandom(request.seed()));
    var tally = new SampledMisses(workload, own);
    request
        .inParallel(CHUNKS, i -> chunk(sampler, jobs, randoms.get(i), (samples + i) / CHUNKS))
        .forEach(tally::add);
    return Optional.of(result(tally, sampler.bias(), lateness));
  }

  private static List<SplittableRandom> split(SplittableRandom root) {
    return Stream.generate(root::split).limit(CHUNKS).toList();
  }

  private SampledMisses chunk(
      BacklogSampler sampler, List<Subject> jobs, SplittableRandom random, long samples) {
    SamplePath path = sampler.path(random);
    var tally = new SampledMisses(workload, own);
    for (long n = 0; n < samples; n++) {
      long backlog = sampler.backlog(path);
      tally.add(backlog, sampler.responses(path, backlog, jobs));
    }
    return tally;
  }

  private Result result(SampledMisses tally, double bias, Lateness lateness) {
    boolean faithful = isFaithful(lateness);
    Interval miss = tally.interval();
    Result.Builder result =
        faithful
            ? Result.estimate(
                Question.LONG_RUN, miss.value(), miss.low(), Math.min(1, miss.high() + bias))
            : Result.approximation(Question.LONG_RUN, miss.value());
    lateness
        .abortingTask(workload, task)
        .ifPresent(other -> result.assume(Lateness.assumption(other)));
    if (formulas == BacklogFormula.PUBLISHED) {
      result.assume("work that arrives too late in a hyper-period to finish in it is left out");
    }
    if (request.purpose() == Request.Purpose.FULL) {
      tally.describe(result, faithful);
    }
    var details = Details.builder().count("samples", tally.samples());
    if (!workload.aborts(own) && workload.isInBacklog(own)) {
      details.time("meanBacklog", tally.meanBacklog());
    }
    return result.details(details.build()).build();
  }

  /** Passes on independent response times, each of a job picked at random from a hyper-period. */
  void draw(long count, DoubleConsumer sink) {
    var sampler = new BacklogSampler(request, workload, formulas, 1e-9);
    List<Subject> jobs = sampler.jobs(own, new Work(request, Double.POSITIVE_INFINITY));
    var root = new SplittableRandom(request.seed());
    for (long done = 0; done < count; done += CHUNKS * DRAWS_PER_CHUNK) {
      request.progress((double) done / count);
      long left = count - done;
      List<SplittableRandom> randoms = split(root);
      request
          .inParallel(
              (int) Math.min(CHUNKS, (left - 1) / DRAWS_PER_CHUNK + 1),
              i -> draws(sampler, jobs, randoms.get(i), left - (long) i * DRAWS_PER_CHUNK))
          .forEach(draws -> Arrays.stream(draws).forEach(sink));
    }
  }

  private static double[] draws(
      BacklogSampler sampler, List<Subject> jobs, SplittableRandom random, long wanted) {
    SamplePath path = sampler.path(random);
    double[] draws = new double[(int) Math.min(DRAWS_PER_CHUNK, wanted)];
    for (int n = 0; n < draws.length; n++) {
      List<Subject> job = List.of(jobs.get(random.nextInt(jobs.size())));
      long response = sampler.responses(path, sampler.backlog(path), job)[0];
      draws[n] = response == Long.MAX_VALUE ? Double.POSITIVE_INFINITY : (double) response;
    }
    return draws;
  }
}
