package org.stochrt.it.differential;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.stochrt.it.differential.Scenario.Load;
import org.stochrt.it.differential.Scenario.Section;

/**
 * Chooses who runs for one tick, by the rules of the manual and with none of the product's code.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record NaivePolicy(
    Scenario set, List<NaiveJob> pending, int[] budgets, int[] serverDeadlines, boolean highMode) {
  List<NaiveJob> choose() {
    List<NaiveJob> chosen = new ArrayList<>();
    for (int label = 0;
        label <= set.tasks.get(set.tasks.size() - 1).core && !pending.isEmpty();
        label++) {
      int core = label;
      List<NaiveJob> ready =
          pending.stream()
              .filter(job -> load(job).core == core && isReady(job))
              .sorted(
                  Comparator.<NaiveJob, Boolean>comparing(
                          job -> load(job).preemptible || !job.running)
                      .thenComparingDouble(this::rank)
                      .thenComparing(job -> !job.running)
                      .thenComparingInt(job -> -job.sinceRelease())
                      .thenComparingInt(job -> job.task)
                      .thenComparingInt(job -> -job.age))
              .toList();
      ready.stream().limit(set.cores).map(job -> inPlaceOf(job, ready)).forEach(chosen::add);
    }
    return chosen;
  }

  private Load load(NaiveJob job) {
    return set.tasks.get(job.task);
  }

  private boolean isReady(NaiveJob job) {
    Load task = load(job);
    boolean inOrder = task.sequential || task.budget >= 0;
    return !inOrder
        || ((task.budget < 0 || budgets[job.task] > 0)
            && pending.stream()
                .filter(other -> other.task == job.task)
                .max(Comparator.comparingInt(other -> other.age))
                .orElseThrow()
                .equals(job));
  }

  private static Stream<Section> held(Load task, NaiveJob job) {
    return task.sections.stream()
        .filter(s -> s.start() < job.done && job.done < s.start() + s.length());
  }

  /** Returns the best level among the users of the locks that a job holds. */
  private double ceiling(NaiveJob job, ToDoubleFunction<Load> level) {
    if (load(job).sections.isEmpty()) {
      return Double.POSITIVE_INFINITY;
    }
    return held(load(job), job)
        .flatMap(
            s ->
                set.tasks.stream()
                    .filter(user -> user.sections.stream().anyMatch(own -> own.lock() == s.lock())))
        .mapToDouble(level)
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  private NaiveJob inPlaceOf(NaiveJob job, List<NaiveJob> ready) {
    if (set.inheritance) {
      return pending.stream()
          .filter(
              other ->
                  held(load(other), other)
                      .anyMatch(
                          s ->
                              load(job).sections.stream()
                                  .anyMatch(
                                      own -> own.lock() == s.lock() && own.start() == job.done)))
          .findFirst()
          .map(holder -> inPlaceOf(holder, ready))
          .orElse(job);
    }
    boolean stack = (set.policy.equals("edf") || set.policy.equals("fifo")) && job.done == 0;
    return stack
            && pending.stream()
                .anyMatch(
                    other -> ceiling(other, this::shortestDeadline) <= shortestDeadline(load(job)))
        ? ready.stream().filter(other -> other.done > 0).findFirst().orElseThrow()
        : job;
  }

  private double shortestDeadline(Load task) {
    return task.deadline >= 0
        ? task.deadline
        : Arrays.stream(task.period.values).min().orElseThrow();
  }

  private double level(Load task) {
    DoubleSupplier period = () -> Math.rint(set.root(task).period.mean() * 1e10) / 1e10;
    return switch (set.policy) {
      case "rate-monotonic" -> period.getAsDouble();
      case "deadline-monotonic" -> task.deadline >= 0 ? task.deadline : period.getAsDouble();
      default -> task.priority;
    };
  }

  private double rank(NaiveJob job) {
    Load task = load(job);
    if (task.budget >= 0) {
      return serverDeadlines[job.task] - 1e6;
    }
    boolean stated = task.parameter >= 0;
    return switch (set.policy) {
      case "edf" -> job.deadline - job.age;
      case "fifo" -> -job.sinceRelease();
      case "least-laxity" -> job.deadline - job.age - job.left;
      case "shortest-remaining" -> job.left;
      case "round-robin" -> pending.indexOf(job);
      case "dual-priority" ->
          task.priority + (!stated ? 100 : job.sinceRelease() < task.parameter ? 200 : 0);
      case "preemption-threshold" ->
          job.done > 0 ? (stated ? task.parameter : task.priority) - 0.5 : task.priority;
      case "edf-vd" ->
          stated && !highMode ? task.virtualDeadline - job.sinceRelease() : job.deadline - job.age;
      default -> set.inheritance ? level(task) : Math.min(level(task), ceiling(job, this::level));
    };
  }
}
