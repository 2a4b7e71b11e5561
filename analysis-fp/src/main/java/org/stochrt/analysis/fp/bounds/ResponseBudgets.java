package org.stochrt.analysis.fp.bounds;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Step;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.TaskTimes;

/**
 * For some tasks, the time within which each job is taken to end, and the releases that follow from
 * that.
 */
final class ResponseBudgets {
  /** Beyond so many streams of releases, a task counts as having no end of them. */
  private static final int MOST_STREAMS = 256;

  final TaskSet set;

  /**
   * Whether they must also hold for jobs that are shorter, and deadlines that are a tick longer,
   * than the set's.
   */
  final boolean cautious;

  final boolean triggers;

  private final Map<String, Task> byName = new HashMap<>();
  private final Map<Task, Double> budgets = new HashMap<>();
  private final Map<Task, List<ArrivalCurve>> releases = new ConcurrentHashMap<>();

  ResponseBudgets(TaskSet set, boolean cautious) {
    this.set = set;
    this.cautious = cautious;
    set.joined().forEach(task -> byName.put(task.name(), task));
    triggers = set.joined().stream().anyMatch(task -> task.trigger().isPresent());
  }

  /** Returns a copy that is cautious. */
  ResponseBudgets cautiously() {
    var copy = new ResponseBudgets(set, true);
    copy.budgets.putAll(budgets);
    return copy;
  }

  Task task(String name) {
    return requireNonNull(byName.get(name), name);
  }

  void set(Task task, double budget) {
    budgets.put(task, budget);
    if (triggers) {
      releases.clear();
    }
  }

  /** Returns the time after which a job has finished, or been aborted or dropped. */
  double end(Task task) {
    return Math.min(budgets.getOrDefault(task, Double.POSITIVE_INFINITY), abortedBy(task));
  }

  double abortedBy(Task task) {
    return task.onMiss() == OnMiss.ABORT
        ? task.maxDeadline() + (cautious ? 1 : 0)
        : Double.POSITIVE_INFINITY;
  }

  /** Returns the time before which no job finishes. */
  double earliest(Task task) {
    return cautious ? 0 : task.jitter().map(Distribution::min).orElse(0.0) + task.execution().min();
  }

  static double jitter(Task task) {
    return task.jitter().map(Distribution::max).orElse(0.0);
  }

  /** Returns the most, or the fewest, steps of some kind that one job takes. */
  static LongSummaryStatistics count(Task task, Predicate<Step<Distribution>> kind) {
    return TaskTimes.steps(task).shapes().stream()
        .mapToLong(shape -> shape.stream().filter(kind).count())
        .summaryStatistics();
  }

  static LongSummaryStatistics signals(Task source, Task target) {
    return count(
        source, step -> step.kind() == Step.Kind.SIGNAL && step.name().equals(target.name()));
  }

  /**
   * Returns a task's releases. Each signal counts, and each of several triggers as if it alone
   * released a job.
   */
  List<ArrivalCurve> releases(Task task) {
    List<ArrivalCurve> known = releases.get(task);
    if (known == null) {
      List<ArrivalCurve> all = new ArrayList<>();
      if (task.trigger().isEmpty()) {
        all.add(new ArrivalCurve(task.period().min(), jitter(task), false));
      }
      task.triggers().stream()
          .map(this::task)
          .forEach(source -> inherit(source, earliest(source), 1, all));
      task.signallers().stream()
          .map(this::task)
          .forEach(source -> inherit(source, 0, signals(source, task).getMax(), all));
      known =
          all.size() > MOST_STREAMS
              ? List.of(new ArrivalCurve(1, Double.POSITIVE_INFINITY, true))
              : all;
      releases.put(task, known);
    }
    return known;
  }

  private void inherit(Task source, double earliest, long times, List<ArrivalCurve> all) {
    for (ArrivalCurve stream : releases(source)) {
      all.addAll(
          Collections.nCopies(
              (int) times,
              new ArrivalCurve(
                  stream.period(),
                  stream.inherited() + Math.max(0, end(source) - earliest),
                  true)));
    }
  }

  /** Returns the most releases of a task in a time of some length. */
  double within(Task task, double length) {
    return releases(task).stream().mapToDouble(stream -> stream.within(length)).sum();
  }

  /**
   * Returns the response time up to which no release of a task finds so many of its jobs
   * unfinished: NT − J.
   */
  double room(Task task, int jobs) {
    List<ArrivalCurve> streams = releases(task);
    return streams.stream()
        .mapToDouble(
            stream -> Math.floorDiv(jobs, streams.size()) * stream.period() - stream.jitter())
        .min()
        .orElseThrow();
  }

  /** Returns the same for a limit that a task may state. */
  double room(Task task, OptionalInt jobs) {
    return jobs.isPresent() ? room(task, jobs.getAsInt()) : Double.POSITIVE_INFINITY;
  }

  /** Returns the response time up to which no release of a task is dropped. */
  double room(Task task) {
    return Math.min(room(task, task.maxPending()), room(task, task.keepLast()));
  }

  /** Returns whether each job of a task has ended when the next comes. */
  boolean isAlone(Task task) {
    return isGoneByNextRelease(task) || end(task) <= room(task, 1) + jitter(task);
  }

  static boolean isGoneByNextRelease(Task task) {
    return task.onMiss() == OnMiss.ABORT
        && task.trigger().isEmpty()
        && (task.deadline().isEmpty() || task.minDeadline() <= task.period().min());
  }

  List<Task> joined(Task task) {
    return TaskTimes.named(task, Step.Kind.JOIN).map(this::task).toList();
  }
}
