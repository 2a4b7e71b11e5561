package org.stochrt.analysis.dk.loynes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.LongSupplier;
import org.stochrt.analysis.dk.periodic.LevelWorkload;
import org.stochrt.analysis.dk.periodic.Lundberg;
import org.stochrt.analysis.dk.periodic.SamplePath;
import org.stochrt.analysis.dk.periodic.Timeline;
import org.stochrt.analysis.dk.periodic.Timeline.Subject;
import org.stochrt.analysis.dk.periodic.Truncation;
import org.stochrt.api.Distribution;
import org.stochrt.api.Request;
import org.stochrt.api.Rounding;
import org.stochrt.api.Timebase;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.AliasTable;

/** Draws independent steady backlogs of a workload, and the response times that follow them. */
final class BacklogSampler {
  private static final int MOST_TABLE_POINTS = 1 << 16;

  private static final int TRIALS = 4;

  private final LevelWorkload workload;
  private final Timeline timeline;
  private final BacklogFormula formulas;
  private final List<Optional<AliasTable>> tables;
  private final Request request;

  /** How far the running sum must fall below its record before the search stops. */
  private final double margin;

  private final double bias;

  /** Prepares draws that stop too early with a probability of about {@code negligible}. */
  BacklogSampler(
      Request request, LevelWorkload workload, BacklogFormula formulas, double negligible) {
    this.request = request;
    this.workload = workload;
    this.formulas = formulas;
    var work = new Work(request, Double.POSITIVE_INFINITY);
    timeline = new Timeline(workload, work);
    tables = workload.tasks().stream().map(task -> table(task.execution())).toList();
    if (workload.regime() == LevelWorkload.Regime.BOUNDED) {
      margin = Double.NEGATIVE_INFINITY;
      bias = 0;
    } else {
      var truncation = new Truncation(workload, negligible);
      margin = new Lundberg(timeline, truncation, work).backlog(negligible);
      bias = negligible + truncation.error(0);
    }
  }

  private static Optional<AliasTable> table(Distribution execution) {
    long step = Math.max(1, execution.lattice());
    if (execution.max() > Timebase.MAX_TICKS
        || execution.points(step, (long) execution.max()) > MOST_TABLE_POINTS) {
      return Optional.empty();
    }
    return Optional.of(new AliasTable(execution.mass(1, Rounding.UP, (long) execution.max())));
  }

  /** Returns the probability that a backlog is drawn too low. */
  double bias() {
    return bias;
  }

  /** Returns about how many hyper-periods one backlog takes. */
  double steps() {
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
    LongSupplier[] executions = new LongSupplier[tables.size()];
    Arrays.setAll(executions, task -> draws(task, random));
    return new SamplePath(timeline, executions, work);
  }

  private LongSupplier draws(int task, SplittableRandom random) {
    Optional<AliasTable> table = tables.get(task);
    if (table.isEmpty()) {
      DoubleSupplier draws = workload.execution(task).sampler(random);
      return () -> (long) draws.getAsDouble();
    }
    AliasTable values = table.get();
    return () -> values.value(random.nextLong());
  }

  /** Draws the backlog at the start of a hyper-period, by going back through the earlier ones. */
  long backlog(SamplePath path) {
    long sum = 0;
    long record = 0;
    do {
      SamplePath.Step step = path.step();
      record = Math.max(record, sum + (formulas == BacklogFormula.CORRECTED ? step.m() : step.x()));
      sum += step.x();
    } while (record - sum < margin);
    return record;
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
