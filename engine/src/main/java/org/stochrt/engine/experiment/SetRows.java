package org.stochrt.engine.experiment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.stochrt.api.Guarantee;
import org.stochrt.api.InputException;
import org.stochrt.api.Monitor;
import org.stochrt.api.Question;
import org.stochrt.api.Request;
import org.stochrt.api.ResponseTime;
import org.stochrt.api.Result;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.Selection;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Analysis;
import org.stochrt.engine.Finding;
import org.stochrt.engine.ObjectiveAnalysis;
import org.stochrt.engine.Settings;
import org.stochrt.engine.Stochrt;
import org.stochrt.engine.TaskAnalysis;
import org.stochrt.engine.Verdict;
import org.stochrt.engine.effort.Budgets;

/** Analyses one set of a sweep, and puts what was found into rows. */
final class SetRows {
  private final Sweep sweep;
  private final Stochrt engine;
  private final long index;
  private final long seed;
  private final List<SweepRow> rows = new ArrayList<>();

  SetRows(Sweep sweep, Stochrt engine, long index) {
    this.sweep = sweep;
    this.engine = engine;
    this.index = index;
    // 48 bits, which spreadsheets keep whole.
    seed =
        new SplittableRandom(new SplittableRandom(sweep.settings().seed()).nextLong() + index)
                .nextLong()
            >>> 16;
  }

  List<SweepRow> rows() {
    try {
      analyse(sweep.sets().get(index, seed));
      return rows;
    } catch (InputException e) {
      if (sweep.sets().file(index).isEmpty()) {
        throw e;
      }
      // The folder's own path would make the rows differ from machine to machine.
      String reason = String.valueOf(e.getMessage()).replaceFirst("^[^:]*[/\\\\]", "");
      return List.of(
          new SweepRow(
              index,
              seed,
              0,
              0,
              "",
              "",
              "",
              Optional.empty(),
              reason,
              detail("", Double.NaN, Verdict.UNKNOWN, Optional.empty(), Timebase.TICKS)));
    }
  }

  private void analyse(TaskSetSpec stated) {
    List<Selection> policies =
        sweep.policies().isEmpty() ? List.of(stated.policy()) : sweep.policies();
    Settings one =
        sweep
            .settings()
            .withThreads(1)
            .withSeed(seed)
            .withMonitor(Monitor.NONE)
            .withPurpose(sweep.responses() ? Request.Purpose.FULL : Request.Purpose.MISS);
    List<Analysis> named =
        one.analyzers().isEmpty()
            ? List.of()
            : engine.comparePolicies(
                sweep.isDetailed() ? limited(stated) : stated,
                policies,
                one.withWork(one.work() * policies.size()));
    for (int i = 0; i < policies.size(); i++) {
      if (!named.isEmpty()) {
        Analysis analysis = sound(named.get(i));
        for (TaskAnalysis task : analysis.tasks()) {
          task.findings()
              .forEach(found -> add(analysis, task, found.label(), Optional.of(found), ""));
          task.skipped()
              .forEach(skip -> add(analysis, task, skip.label(), Optional.empty(), skip.reason()));
        }
      }
      if (sweep.automatic()) {
        Analysis analysis =
            sound(
                engine.analyze(
                    limited(stated).under(policies.get(i)),
                    one.withAnalyzers(List.of())
                        .withPurpose(
                            sweep.responses() ? Request.Purpose.FULL : Request.Purpose.VERDICT)
                        .withWork(one.work() / Budgets.ONE_ANALYZER)));
        for (TaskAnalysis task : analysis.tasks()) {
          Optional<Finding> shown =
              task.verdictBasis()
                  .or(
                      () ->
                          task.headline(Question.LONG_RUN)
                              .filter(
                                  found -> found.result().guarantee() != Guarantee.APPROXIMATION))
                  .or(
                      () ->
                          task.headline(Question.WORST_CASE)
                              .filter(
                                  found -> found.result().guarantee() != Guarantee.APPROXIMATION));
          add(analysis, task, Sweep.AUTOMATIC, shown, shown.isEmpty() ? task.verdictReason() : "");
        }
      }
    }
  }

  private static Analysis sound(Analysis analysis) {
    if (!analysis.faults().isEmpty()) {
      throw analysis.faults().get(0);
    }
    return analysis;
  }

  private TaskSetSpec limited(TaskSetSpec set) {
    return set.toBuilder()
        .tasks(
            set.tasks().stream()
                .map(
                    task ->
                        sweep.limit().isEmpty()
                                && (task.missRate().isPresent()
                                    || Arrays.stream(Question.values())
                                        .anyMatch(question -> task.limit(question).isPresent()))
                            ? task
                            : task.toBuilder()
                                .limit(Question.LONG_RUN, sweep.limit().orElse(Sweep.DEFAULT_LIMIT))
                                .build())
                .toList())
        .build();
  }

  private void add(
      Analysis analysis,
      TaskAnalysis task,
      String analyzer,
      Optional<Finding> found,
      String reason) {
    Task own = task.task();
    Optional<Result> result = found.map(Finding::result);
    rows.add(
        new SweepRow(
            index,
            seed,
            sweep
                .sets()
                .utilization(index)
                .orElseGet(
                    () ->
                        Math.rint(
                                1e6
                                    * analysis.tasks().stream()
                                        .mapToDouble(each -> each.task().utilization())
                                        .sum())
                            / 1e6),
            analysis.tasks().size(),
            analysis.spec().policy().toString(),
            own.name(),
            analyzer,
            result,
            reason,
            sweep.isDetailed()
                ? detail(
                    found.map(Finding::label).orElse(""),
                    own.limit(Question.LONG_RUN)
                        .orElseGet(() -> own.limit(Question.WORST_CASE).orElseThrow()),
                    verdict(analysis, task, analyzer),
                    result.flatMap(Result::responseTime),
                    analysis.timebase())
                : Optional.empty()));
  }

  /** The chains that end at a task count with it, and so does a requirement that nothing checks. */
  private static Verdict verdict(Analysis analysis, TaskAnalysis task, String analyzer) {
    return Stream.of(
            Stream.of(analyzer.equals(Sweep.AUTOMATIC) ? task.verdict() : task.verdictBy(analyzer)),
            task.bursts().stream().map(ObjectiveAnalysis::verdict),
            analysis.chains().stream()
                .filter(chain -> chain.objective().last().equals(task.task().name()))
                .map(ObjectiveAnalysis::verdict),
            analysis.doubts().stream()
                .filter(doubt -> doubt.effect() == Doubt.Effect.UNCHECKED)
                .map(doubt -> Verdict.UNKNOWN))
        .flatMap(some -> some)
        .max(Comparator.naturalOrder())
        .orElseThrow();
  }

  private Optional<SweepRow.Detail> detail(
      String basis,
      double limit,
      Verdict verdict,
      Optional<ResponseTime> times,
      Timebase timebase) {
    List<Double> responses =
        Stream.concat(
                Stream.of(times.map(ResponseTime::mean)),
                ResponseTime.LEVELS.stream().map(level -> times.map(own -> own.quantile(level))))
            .map(ticks -> timebase.toUnit(ticks.orElse(OptionalDouble.empty()).orElse(Double.NaN)))
            .toList();
    return Optional.of(
        new SweepRow.Detail(
            sweep.sets().file(index),
            basis,
            limit,
            verdict,
            responses,
            timebase.unit().toString()));
  }
}
