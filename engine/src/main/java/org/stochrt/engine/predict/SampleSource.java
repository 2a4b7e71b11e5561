package org.stochrt.engine.predict;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.TimeKind;
import org.stochrt.api.Timebase;
import org.stochrt.api.Trace;
import org.stochrt.model.Influence;
import org.stochrt.model.distribution.Discrete;
import org.stochrt.model.distribution.JobLengths;
import org.stochrt.model.distribution.Measurement;
import org.stochrt.model.distribution.Mixture;
import org.stochrt.model.distribution.Sum;
import org.stochrt.model.distribution.TaskTimes;

/**
 * A trace or a histogram of counts within one of a task's times.
 *
 * @param task the task
 * @param kind which of its times
 * @param times the samples, in ticks
 * @param ordered whether they are used in their order, as they are outside a mixture
 */
record SampleSource(Task task, TimeKind kind, Discrete times, boolean ordered) {
  /** With no exceedance in n samples, the 99% upper limit is this over n. */
  private static final double NONE_SEEN = -Math.log(0.01);

  /** Without a stated max, a time may lie this many times beyond the samples. */
  static final double BEYOND = 1.25;

  /** Returns the sources of some tasks. */
  static List<SampleSource> of(List<Task> tasks) {
    List<SampleSource> found = new ArrayList<>();
    for (Task task : tasks) {
      var unused =
          replace(
              task,
              source -> {
                found.add(source);
                return source.times;
              });
    }
    return found;
  }

  /** Returns a core, and those joined to it, with other times in the place of the sources. */
  static TaskSet replace(TaskSet core, Function<SampleSource, Distribution> model) {
    UnaryOperator<List<Task>> changed =
        tasks -> tasks.stream().map(task -> replace(task, model)).toList();
    TaskSet set = core;
    for (TaskSet other : Influence.cores(core)) {
      set = other.tasks().equals(core.tasks()) ? set : set.withTasks(changed.apply(other.tasks()));
    }
    return set.withTasks(changed.apply(core.tasks()));
  }

  private static Task replace(Task task, Function<SampleSource, Distribution> model) {
    BiFunction<TimeKind, Distribution, Distribution> changed =
        (kind, time) ->
            replace(
                time,
                true,
                (times, ordered) -> model.apply(new SampleSource(task, kind, times, ordered)));
    // The jobs of a table stay whole, and only a replay keeps their order.
    Task.Builder copy =
        task.steps()
            .filter(steps -> steps.order().isPresent())
            .map(
                table ->
                    TaskTimes.withSteps(
                        task.toBuilder(),
                        JobLengths.following(
                            table,
                            model.apply(
                                new SampleSource(
                                    task, TimeKind.EXECUTION, JobLengths.of(table), false)))))
            .orElseGet(() -> TaskTimes.map(task, time -> changed.apply(TimeKind.EXECUTION, time)));
    task.jitter().ifPresent(delay -> copy.jitter(changed.apply(TimeKind.JITTER, delay)));
    // A triggered task only quotes the period of its root.
    return (task.trigger().isPresent()
            ? copy
            : copy.period(changed.apply(TimeKind.PERIOD, task.period())))
        .build();
  }

  private static Distribution replace(
      Distribution time, boolean ordered, BiFunction<Discrete, Boolean, Distribution> model) {
    if (time.summands().size() > 1) {
      return Sum.of(time.summands().stream().map(part -> replace(part, ordered, model)).toList());
    }
    if (time instanceof Mixture mixture && mixture.measurements().isPresent()) {
      return mixture.map(part -> replace(part, false, model));
    }
    boolean sequence = ordered && time.trace().isPresent() && !time.isConstant();
    return time instanceof Discrete times && (times.measurement().isPresent() || sequence)
        ? model.apply(times, ordered)
        : time;
  }

  /** Returns the tasks of a changed core that stand for these. */
  static List<Task> counterparts(TaskSet changed, List<Task> tasks) {
    Set<String> names = tasks.stream().map(Task::name).collect(Collectors.toSet());
    return changed.tasks().stream().filter(task -> names.contains(task.name())).toList();
  }

  /** Returns whether it was measured, and is no sequence that a model states. */
  boolean isMeasured() {
    return times.measurement().isPresent();
  }

  boolean isTable() {
    return kind == TimeKind.EXECUTION && TaskTimes.hasTable(task);
  }

  Optional<Trace> trace() {
    return times.trace().filter(unused -> ordered);
  }

  /** Returns the samples as a replay takes them, which keeps the order of a table's jobs too. */
  Optional<Trace> inOrder() {
    return times.trace().filter(unused -> ordered || isTable());
  }

  /** Returns the trace before scaling and rounding, whose fit serves every scale. */
  Trace recorded() {
    return times.measurement().flatMap(Measurement::recorded).or(times::trace).orElseThrow();
  }

  long samples() {
    return times.measurements().orElseGet(() -> times.trace().orElseThrow().length());
  }

  /** Returns the ticks that the task takes to pass through the samples. */
  double duration() {
    return samples() * task.period().mean();
  }

  /** Returns the share of the times that may lie beyond all samples. */
  double unseenShare() {
    return isMeasured() ? Math.min(1, NONE_SEEN / samples()) : 0;
  }

  OptionalLong statedMax() {
    return times.measurement().map(Measurement::max).orElse(OptionalLong.empty());
  }

  /** Returns where that share counts: at a longer time, or at a shorter gap between releases. */
  long unseen() {
    return kind == TimeKind.PERIOD
        ? (long) Math.max(Math.min(1, times.min()), times.min() / BEYOND)
        : longest();
  }

  /** Returns the longest time that is allowed for. A longer gap makes data wait. */
  long longest() {
    return statedMax()
        .orElse((long) Math.min((double) Timebase.MAX_TICKS, Math.ceil(BEYOND * times.max())));
  }

  /**
   * Returns the share of a core that the unseen times would take up. It ranks sources by weight.
   */
  double unseenLoad() {
    return unseenShare()
        * (kind == TimeKind.PERIOD
            ? task.execution().mean() / Math.max(1, (double) unseen())
            : (double) unseen() / task.period().mean());
  }

  /** Returns what was measured, in words. */
  String quantity() {
    return kind == TimeKind.EXECUTION
        ? task.steps().isPresent() ? "steps" : "execution times"
        : kind == TimeKind.PERIOD ? "inter-arrival times" : "jitter";
  }

  /** Returns words such as {@code jitter of control}. */
  @Override
  public String toString() {
    return quantity() + " of " + task;
  }
}
