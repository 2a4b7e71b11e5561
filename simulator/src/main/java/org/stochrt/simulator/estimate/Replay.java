package org.stochrt.simulator.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Task;
import org.stochrt.api.Trace;
import org.stochrt.model.distribution.JobLengths;
import org.stochrt.model.distribution.TaskTimes;
import org.stochrt.simulator.schedule.Outcomes;
import org.stochrt.simulator.statistics.Autocorrelation;
import org.stochrt.simulator.statistics.BatchMeans;

/**
 * The limits of replayed traces. Cycling a trace adds no information, so outcomes are batched by
 * their place in the trace rather than by time.
 */
final class Replay {
  private static final int FOLDS = 16;
  private static final int STEPS_PER_FOLD = 4;

  /** Of the traces that delay a task, only the shortest few are followed. */
  private static final int MAX_FOLLOWED = 8;

  /**
   * One trace of one task.
   *
   * @param task the place of the task in the list
   * @param samples the length of the trace
   * @param ticks the time that one pass through it takes
   * @param memory the ticks for which its samples stay alike
   * @param measured whether it is a sample, and no sequence that a model states in full
   */
  record Cycle(int task, int samples, double ticks, double memory, boolean measured) {}

  private final List<Cycle> cycles = new ArrayList<>();
  private final List<List<Cycle>> byTask = new ArrayList<>();
  private final List<Task> tasks;

  /** Finds the traces of the tasks, or none if they are not replayed. */
  Replay(List<Task> tasks, LevelLoads levels, boolean replayed) {
    this.tasks = tasks;
    for (int i = 0; replayed && i < tasks.size(); i++) {
      double period = tasks.get(i).period().mean();
      for (Distribution part : traces(tasks.get(i))) {
        Trace trace = part.trace().orElseThrow();
        double memory = period * Autocorrelation.time(trace);
        cycles.add(
            new Cycle(
                i,
                trace.length(),
                Math.rint(period * trace.length()),
                memory,
                part.measurements().isPresent()));
      }
    }
    cycles.sort(Comparator.comparingDouble(Cycle::ticks));
    for (int i = 0; i < tasks.size(); i++) {
      int task = i;
      byTask.add(
          cycles.stream().filter(c -> levels.delays(c.task, task)).limit(MAX_FOLLOWED).toList());
    }
  }

  /** Returns the traces in a task's execution time, period and jitter, bar the constant ones. */
  private static List<Distribution> traces(Task task) {
    return measured(task).filter(p -> !p.isConstant()).toList();
  }

  /** Returns the parts of a task's times that are traces. */
  static Stream<Distribution> measured(Task task) {
    Stream<Distribution> times =
        task.steps()
            .filter(steps -> steps.order().isPresent())
            .map(
                table ->
                    Stream.concat(
                        Stream.of(JobLengths.of(table), task.period()), task.jitter().stream()))
            .orElseGet(() -> TaskTimes.of(task));
    return times.flatMap(time -> time.summands().stream()).filter(part -> part.trace().isPresent());
  }

  /** Returns the most work by which any stretch of the replay exceeds its mean. */
  static double surge(List<Task> tasks) {
    return tasks.stream()
        .mapToDouble(task -> swing(task.execution()) + task.utilization() * swing(task.period()))
        .sum();
  }

  private static double swing(Distribution time) {
    double swing = 0;
    for (Distribution part : time.summands()) {
      Trace trace = part.trace().orElse(null);
      double mean = part.mean();
      double sum = 0;
      double least = 0;
      double most = 0;
      for (int i = 0; trace != null && i < trace.length(); i++) {
        sum += trace.at(i) - mean;
        least = Math.min(least, sum);
        most = Math.max(most, sum);
      }
      swing += most - least;
    }
    return swing;
  }

  /** Returns the traces that can delay a task, shortest first. */
  List<Cycle> delaying(int task) {
    return byTask.get(task);
  }

  /** Returns the length of each cycle, shortest first. */
  LongStream lengths() {
    return cycles.stream().mapToLong(cycle -> (long) cycle.ticks);
  }

  /** Returns the ticks to run at a time, so that each step falls mostly in one fold. */
  double step() {
    return cycles.stream()
        .mapToDouble(c -> Math.ceil(c.ticks / Math.min(c.samples, FOLDS * STEPS_PER_FOLD)))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** Counts outcomes by their place in each trace. */
  final class Folds {
    private final long[][][] jobs = new long[tasks.size()][][];
    private final long[][][] misses = new long[tasks.size()][][];

    Folds() {
      Arrays.setAll(jobs, task -> new long[delaying(task).size()][FOLDS]);
      Arrays.setAll(misses, task -> new long[delaying(task).size()][FOLDS]);
    }

    /** Counts the outcomes of a step that started at {@code time}. */
    void add(Outcomes outcomes, double time) {
      for (int task = 0; !cycles.isEmpty() && task < jobs.length; task++) {
        long ended = 0;
        long missed = 0;
        for (int job = outcomes.start(task); job < outcomes.start(task + 1); job++) {
          if (outcomes.hasEnded(job)) {
            ended++;
            missed += outcomes.misses(job);
          }
        }
        for (int i = 0; i < jobs[task].length; i++) {
          int fold = (int) ((long) (time / delaying(task).get(i).ticks * FOLDS) % FOLDS);
          jobs[task][i][fold] += ended;
          misses[task][i][fold] += missed;
        }
      }
    }

    /** Adds the counts of another replication. */
    void add(Folds other) {
      for (int task = 0; task < jobs.length; task++) {
        for (int i = 0; i < jobs[task].length; i++) {
          for (int fold = 0; fold < FOLDS; fold++) {
            jobs[task][i][fold] += other.jobs[task][i][fold];
            misses[task][i][fold] += other.misses[task][i][fold];
          }
        }
      }
    }

    /** Returns how many independent jobs of a task the traces are worth. Their variances add. */
    double effectiveTrials(int task) {
      double inverse = 0;
      for (int i = 0; i < jobs[task].length; i++) {
        Cycle cycle = delaying(task).get(i);
        if (!cycle.measured) {
          continue;
        }
        double distinct = Math.min(cycle.samples, cycle.ticks / tasks.get(task).period().mean());
        inverse +=
            1
                / Math.min(
                    Math.max(1, distinct),
                    BatchMeans.effectiveTrials(misses[task][i], jobs[task][i]));
      }
      return 1 / inverse;
    }
  }
}
