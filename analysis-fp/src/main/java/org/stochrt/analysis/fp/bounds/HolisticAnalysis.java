package org.stochrt.analysis.fp.bounds;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Work;
import org.stochrt.model.distribution.TaskTimes;

/**
 * The longest response times on all joined cores, after Tindell and Clark, "Holistic schedulability
 * analysis for distributed hard real-time systems". A triggered task inherits the spread of its
 * trigger's finishing times as jitter. That may lengthen the trigger's own response, on one core or
 * by way of others, so the jitters rise from zero until they hold.
 */
final class HolisticAnalysis {
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  /** A late job is followed for this many deadlines or periods. */
  private static final double REACH = 64;

  /** A jitter that still rises after this many rounds more than it takes to spread is given up. */
  private static final int SPARE_ROUNDS = 200;

  private final Map<String, Level> levels = new HashMap<>();
  private final Map<String, Double> spreads = new HashMap<>();
  private final Map<Task, Double> responses = new HashMap<>();
  private final Supplier<Work> allowance;
  private final boolean sustainable;

  /**
   * Settles the jitters.
   *
   * @param sustainable whether they must also hold for shorter jobs and later aborts
   * @param allowance gives the work for one busy period
   */
  HolisticAnalysis(TaskSet set, boolean sustainable, Supplier<Work> allowance) {
    this.allowance = allowance;
    this.sustainable = sustainable;
    for (TaskSet core : Influence.cores(set)) {
      core.tasks().forEach(task -> levels.put(task.name(), Level.of(core, task)));
    }
    List<Task> triggers =
        set.joined().stream().flatMap(task -> trigger(task).stream()).distinct().toList();
    boolean rising = true;
    for (int round = 0; rising; round++) {
      rising = false;
      for (Task trigger : triggers) {
        double before = spreads.getOrDefault(trigger.name(), 0.0);
        double spread = before == UNBOUNDED ? before : finishingSpread(trigger);
        if (spread > before) {
          spreads.put(trigger.name(), round > triggers.size() + SPARE_ROUNDS ? UNBOUNDED : spread);
          responses.clear();
          rising = true;
        }
      }
    }
  }

  /** Returns how far apart two jobs can finish, each counted from the release at its root. */
  private double finishingSpread(Task task) {
    double inherited = inherited(task);
    if (sustainable) {
      return inherited + responseTime(task);
    }
    // An aborted job triggers nothing.

    double earliest = task.jitter().map(Distribution::min).orElse(0.0) + task.execution().min();
    return inherited + Math.max(0, latestEnd(task) - earliest);
  }

  Task task(String name) {
    return requireNonNull(levels.get(name), name).task();
  }

  Optional<Task> trigger(Task task) {
    return task.trigger().map(this::task);
  }

  /** Returns the task's largest jitter, stated or inherited. */
  double jitter(Task task) {
    return task.trigger()
        .map(name -> spreads.getOrDefault(name, 0.0))
        .orElseGet(() -> LevelDemand.jitter(task));
  }

  /** Returns the busy period in which waits count as work. */
  BusyPeriod busyPeriod(Task task, double limit) {
    Level level = requireNonNull(levels.get(task.name()));
    return new BusyPeriod(level, Waits.asWork(level), this::jitter, limit, allowance.get());
  }

  /**
   * Returns the response time if the waits of higher tasks count as jitter, or infinity. A job that
   * waits can put its work off until its latest end. The task's own jobs must not meet.
   */
  double withWaitsAsJitter(Task task, double limit) {
    Level level = requireNonNull(levels.get(task.name()));
    if (!Waits.suitJitter(level)) {
      return UNBOUNDED;
    }
    List<Task> counted =
        Stream.concat(
                level.higher().stream(),
                Stream.of(task.toBuilder().execution(TaskTimes.length(task)).build()))
            .toList();
    ToDoubleFunction<Task> jitter =
        other ->
            other.equals(task) || !TaskTimes.sleeps(other)
                ? jitter(other)
                : inherited(other) + Math.max(0, latestEnd(other) - other.execution().max());
    return new BusyPeriod(
            level,
            counted,
            jitter,
            Math.min(limit, task.period().min() - inherited(task)),
            allowance.get())
        .firstResponse();
  }

  private double inherited(Task task) {
    return task.trigger().isPresent() ? jitter(task) : 0;
  }

  /** Returns the longest response time if no job were aborted, which may be past the deadline. */
  double responseTime(Task task) {
    Double known = responses.get(task);
    if (known == null) {
      known =
          responseTime(task, REACH * Math.max((double) task.minDeadline(), task.period().min()));
      responses.put(task, known);
    }
    return known;
  }

  private double responseTime(Task task, double limit) {
    return Math.min(busyPeriod(task, limit).responseTime(), withWaitsAsJitter(task, limit));
  }

  /** Returns the time after which a job has finished or been aborted. */
  double latestEnd(Task task) {
    return Math.min(
        responseTime(task),
        task.onMiss() == OnMiss.ABORT && !sustainable ? task.maxDeadline() : UNBOUNDED);
  }

  /**
   * Returns the longest response time with which no job is late, and no release finds too many
   * pending.
   */
  double allowed(Task task) {
    return Math.min((double) task.minDeadline(), DroppedReleases.room(task, jitter(task)));
  }

  boolean isNeverLate(Task task) {
    return responseTime(task, allowed(task)) < UNBOUNDED;
  }
}
