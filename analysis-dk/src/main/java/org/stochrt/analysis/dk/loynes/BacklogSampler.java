package org.stochrt.analysis.dk.loynes;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Lundberg;
import org.stochrt.analysis.dk.periodic.SamplePath;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.analysis.dk.periodic.Timeline.Subject;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.api.Request;
import org.stochrt.model.Work;

/** Draws independent steady backlogs of a workload, and the response times that follow them. */
final class BacklogSampler {

  private static final int TRIALS = 4;

  private final LevelWorkload workload;
  private final Timeline timeline;
  private final BacklogFormula formulas;
  private final List<ExecutionDraws> executions;
  private final Request request;

  /** How far the running sum must fall below its record before the search stops. */
  private final double margin;

  /** With Markov times, the hyper-periods after which an empty start is forgotten. */
  private final double warmUp;

  private final double bias;

  /** Prepares draws that stop too early with a probability of about {@code negligible}. */
  BacklogSampler(
      Request request, LevelWorkload workload, BacklogFormula formulas, double negligible) {
    this.request = request;
    this.workload = workload;
    this.formulas = formulas;
    var work = new Work(request, Double.POSITIVE_INFINITY);
    timeline = new Timeline(workload, work);
    executions =
        IntStream.range(0, workload.tasks().size())
            .mapToObj(task -> new ExecutionDraws(workload, task))
            .toList();
    if (workload.regime() == LevelWorkload.Regime.BOUNDED) {
      margin = Double.NEGATIVE_INFINITY;
      warmUp = 1;
      bias = 0;
    } else {
      var truncation = new Truncation(workload, negligible);
      var lundberg = new Lundberg(timeline, truncation, work);
      margin = lundberg.backlog(negligible);
      warmUp = lundberg.warmUp(negligible);
      bias = negligible + truncation.error(0);
    }
  }

  /** Returns the probability that a backlog is drawn too low. */
  double bias() {
    return bias;
  }

  /** Returns about how many hyper-periods one backlog takes. */
  double steps() {
    if (workload.isModulated()) {
      return warmUp;
    }
    return workload.regime() == LevelWorkload.Regime.BOUNDED ? 1 : 1 + margin / workload.slack();
  }

  /**
   * Returns the mean work of a few trial samples. Where ranks are per job, each job walks from its
   * own {@link Subject#start()}, which no formula foresees.
   */
  double trialWork(List<Subject> jobs, Work work) {
    double before = work.spent();
    SamplePath path = path(new SplittableRandom(0), work);
    for (int trial = 0; trial < TRIALS; trial++) {
      var unused = responses(path, backlog(path), jobs);
    }
    return (work.spent() - before) / TRIALS;
  }

  /** Returns a task's jobs in one hyper-period. */
  List<Subject> jobs(int task, Work work) {
    return timeline.subjects(List.of(task), work);
  }

  /** Returns a path that takes all its randomness from one generator. */
  SamplePath path(SplittableRandom random) {
    return path(random, new Work(request, Double.POSITIVE_INFINITY));
  }

  private SamplePath path(SplittableRandom random, Work work) {
    int[] states = new int[workload.isModulated() ? executions.size() : 0];
    LongSupplier[] draws = new LongSupplier[executions.size()];
    Arrays.setAll(draws, task -> executions.get(task).from(random, states));
    return new SamplePath(timeline, draws, states, work);
  }

  /** Draws the backlog at the start of a hyper-period, by going back through the earlier ones. */
  long backlog(SamplePath path) {
    if (workload.isModulated()) {
      return forwards(path);
    }
    long sum = 0;
    long record = 0;
    do {
      SamplePath.Step step = path.step();
      record = Math.max(record, sum + (formulas == BacklogFormula.CORRECTED ? step.m() : step.x()));
      sum += step.x();
    } while (record - sum < margin);
    return record;
  }

  /**
   * Takes the same maximum by Lindley's recursion, which leaves the chains where the jobs begin.
   */
  private long forwards(SamplePath path) {
    path.restart();
    long backlog = 0;
    for (long n = 0; n < warmUp; n++) {
      SamplePath.Step step = path.step();
      backlog = Math.max(backlog + step.x(), formulas == BacklogFormula.CORRECTED ? step.m() : 0);
    }
    return backlog;
  }

  /** Draws response times for some jobs of one task, with {@link Long#MAX_VALUE} for an abort. */
  long[] responses(SamplePath path, long backlog, List<Subject> jobs) {
    int task = jobs.get(0).task();
    long horizon = workload.aborts(task) ? workload.deadline(task) : Long.MAX_VALUE;
    long[] responses = path.responses(backlog, jobs, horizon);
    Arrays.setAll(responses, j -> responses[j] > horizon ? Long.MAX_VALUE : responses[j]);
    return responses;
  }
}
