package org.stochrt.model.ticks;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.InputException;
import org.stochrt.api.Question;
import org.stochrt.api.Step;
import org.stochrt.api.Steps;
import org.stochrt.api.Task;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.api.spec.TaskSpec;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.TaskTimes;

/**
 * Gives each task that others release its sources, the period that sums up its rate, and its
 * default deadline.
 */
final class TriggerRates {
  /**
   * Some of a task's releases.
   *
   * @param gaps their highest mean rate, as the time between them
   * @param root the period of the task with which they start
   */
  private record Rate(Distribution gaps, Distribution root) {}

  private final Timebase timebase;
  private final Map<String, TypedTask> typed = new HashMap<>();
  private final Map<String, Task> tasks = new HashMap<>();
  private final Map<String, List<String>> signallers = new HashMap<>();
  private final Map<String, Rate> rates = new HashMap<>();

  private TriggerRates(List<TypedTask> stated, List<Task> all, Timebase timebase) {
    this.timebase = timebase;
    stated.forEach(task -> typed.put(task.spec.name(), task));
    for (Task task : all) {
      tasks.put(task.name(), task);
      TaskTimes.named(task, Step.Kind.SIGNAL)
          .forEach(target -> signallers(target).add(task.name()));
    }
  }

  static List<Task> link(List<TypedTask> stated, List<Task> tasks, Timebase timebase) {
    var rates = new TriggerRates(stated, tasks, timebase);
    return stated.stream()
        .map(task -> task.blame(() -> rates.limited(task.spec, rates.linked(task.spec))))
        .toList();
  }

  private List<String> signallers(String task) {
    return signallers.computeIfAbsent(task, name -> new ArrayList<>());
  }

  /** A limit in time becomes a ratio, once the rate of the jobs is known. */
  private Task limited(TaskSpec spec, Task task) {
    return spec.missRate()
        .map(
            limit ->
                task.toBuilder()
                    .limit(
                        Question.LONG_RUN,
                        Math.min(1, limit.misses() / limit.jobs(task.period().mean(), timebase)))
                    .build())
        .orElse(task);
  }

  private Task linked(TaskSpec spec) {
    Task task = requireNonNull(tasks.get(spec.name()));
    if (spec.hasPeriod()) {
      return task;
    }
    Rate rate = rate(spec.name());
    if (rate.gaps.mean() < 1) {
      throw new InputException(
          "signals release more than one of its jobs in each tick",
          "signal it less often, or set a finer 'resolution:'");
    }
    Task.Builder linked =
        task.toBuilder().period(rate.gaps).releasedBy(spec.triggers(), signallers(spec.name()));
    if (spec.deadline().isPresent()) {
      return linked.build();
    }
    if (!rate.root.isConstant()) {
      throw new InputException(
          "the period at the root of its triggers is random, and so is no deadline",
          "give it a deadline");
    }
    return linked.deadline((long) rate.root.min()).build();
  }

  /** Several triggers come together at the rate of the slowest, and signals add up. */
  private Rate rate(String name) {
    Rate known = rates.get(name);
    if (known != null) {
      return known;
    }
    TaskSpec spec = requireNonNull(typed.get(name)).spec;
    Distribution period = requireNonNull(tasks.get(name)).period();
    List<Rate> parts = new ArrayList<>();
    if (spec.hasPeriod()) {
      parts.add(new Rate(period, period));
    }
    spec.triggers().stream()
        .map(this::rate)
        .max(Comparator.comparingDouble(rate -> rate.gaps.mean()))
        .ifPresent(parts::add);
    double perTick = parts.isEmpty() ? 0 : 1 / parts.get(0).gaps.mean();
    for (String source : signallers(name)) {
      parts.add(rate(source));
      perTick += signals(requireNonNull(tasks.get(source)), name) / rate(source).gaps.mean();
    }
    Distribution first = parts.get(0).gaps;
    var rate =
        new Rate(
            Math.abs(first.mean() * perTick - 1) < 1e-12 ? first : withMean(1 / perTick),
            parts.stream()
                .map(Rate::root)
                .min(Comparator.comparingDouble(Distribution::mean))
                .orElseThrow());
    rates.put(name, rate);
    return rate;
  }

  /** Returns how often a job signals a task, in the mean. */
  private static double signals(Task source, String target) {
    Steps<Distribution> steps = TaskTimes.steps(source);
    return IntStream.range(0, steps.shapes().size())
            .mapToDouble(
                shape ->
                    (double) steps.jobs(shape)
                        * steps.shapes().get(shape).stream()
                            .filter(
                                step ->
                                    step.kind() == Step.Kind.SIGNAL && step.name().equals(target))
                            .count())
            .sum()
        / steps.order().map(Trace::length).orElse(1);
  }

  /** Takes whole ticks of the coarse view, so that it has nothing to round. */
  private Distribution withMean(double ticks) {
    long parts = timebase.parts();
    double coarse = Math.min(ticks, (double) Timebase.MAX_TICKS / 2) / parts;
    long below = (long) (coarse * (1 + 1e-12));
    return below == 0 || coarse - below < 1e-12 * coarse
        ? Discrete.of(below * parts)
        : Discrete.of(
            Map.of(below * parts, 1 - (coarse - below), (below + 1) * parts, coarse - below));
  }
}
