package org.stochrt.analysis.fp.bounds;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.stochrt.api.Distribution;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.Influence;
import org.stochrt.model.Level;
import org.stochrt.model.Work;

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
          rising = true;
        }
      }
    }
  }

  /** Returns how far apart two jobs can finish, each counted from the release at its root. */
  private double finishingSpread(Task task) {
    double inherited = task.trigger().isPresent() ? jitter(task) : 0;
    if (sustainable) {
      return inherited + responseTime(task);
    }
    // An aborted job triggers nothing.
    double latest = task.onMiss() == OnMiss.ABORT ? task.maxDeadline() : UNBOUNDED;
    double earliest = task.jitter().map(Distribution::min).orElse(0.0) + task.execution().min();
    return inherited + Math.max(0, Math.min(latest, responseTime(task)) - earliest);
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

  BusyPeriod busyPeriod(Task task, double limit) {
    return new BusyPeriod(
        requireNonNull(levels.get(task.name())), this::jitter, limit, allowance.get());
  }

  /** Returns the longest response time if no job were aborted, which may be past the deadline. */
  double responseTime(Task task) {
    return busyPeriod(task, REACH * Math.max((double) task.minDeadline(), task.period().min()))
        .responseTime();
  }

  boolean isNeverLate(Task task) {
    return busyPeriod(task, (double) task.minDeadline()).responseTime() < UNBOUNDED;
  }
}
