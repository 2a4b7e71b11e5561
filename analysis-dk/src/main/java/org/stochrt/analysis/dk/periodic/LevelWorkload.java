package org.stochrt.analysis.dk.periodic;

import com.google.common.math.LongMath;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.MarkovChain;
import org.stochrt.api.Modulation;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.model.Level;
import org.stochrt.model.distribution.Markov;

/**
 * The work that can delay a task's jobs, when nothing is ever aborted. Tasks go by their index in
 * {@link #tasks()}.
 *
 * <p>Two changes keep it an upper bound under abort, and make it a better one. No job brings more
 * work than fits before it is aborted. And a task with a rank of its own, whose job is gone by its
 * next release, does not delay itself.
 */
public final class LevelWorkload {
  /** How the backlog behaves over many hyper-periods. */
  public enum Regime {
    /** Even the largest demand fits, so one hyper-period erases the past. */
    BOUNDED,
    /** The mean demand fits with room to spare. */
    STABLE,
    /** The backlog has no steady state. */
    UNSTABLE
  }

  private static final long DISTANT = 1L << 40;

  private final List<Task> tasks;
  private final Ranking ranking;
  private final long hyperPeriod;
  private final long[] periods;
  private final long[] deadlines;
  private final double[] taskRanks;

  /** A multiple of the hyper-period that is longer ago than any deadline matters. */
  private final long past;

  private final BitSet inBacklog = new BitSet();
  private final double slack;
  private final double variance;
  private final double mostDemand;
  private final long lattice;
  private final List<Optional<Modulation>> modulations;
  private final boolean modulated;
  private final double headStart;

  private LevelWorkload(Level level) {
    Set<Task> members = new HashSet<>(level.tasks());
    tasks = level.taskSet().tasks().stream().filter(members::contains).toList();
    ranking = level.taskSet().ranking();
    hyperPeriod = Level.hyperPeriod(tasks).orElseThrow();
    periods = tasks.stream().mapToLong(task -> (long) task.period().min()).toArray();
    deadlines = tasks.stream().mapToLong(Task::minDeadline).toArray();
    taskRanks =
        ranking instanceof Ranking.PerTask perTask
            ? tasks.stream().mapToDouble(perTask::rank).toArray()
            : new double[0];
    long distance = Math.max(DISTANT, 4 * Arrays.stream(deadlines).max().orElseThrow());
    past = (distance / hyperPeriod + 2) * hyperPeriod;
    int own = tasks.indexOf(level.task());
    inBacklog.set(own, !leavesNothing(level));
    for (int i = 0; i < tasks.size(); i++) {
      inBacklog.set(i, outranks(i, phase(i) - past, own, phase(own)));
    }
    slack = hyperPeriod - backlogTasks().mapToDouble(i -> jobs(i) * meanWork(i)).sum();
    modulations = tasks.stream().map(task -> Markov.folded(task.execution())).toList();
    modulated = modulations.stream().anyMatch(Optional::isPresent);
    variance = backlogTasks().mapToDouble(i -> jobs(i) * longRunVariance(i)).sum();
    headStart =
        modulated ? backlogTasks().mapToDouble(i -> Markov.headStart(execution(i))).sum() : 0;
    mostDemand = backlogTasks().mapToDouble(i -> jobs(i) * mostWork(i)).sum();
    lattice =
        tasks.stream()
            .mapToLong(task -> task.execution().lattice())
            .reduce(releaseLattice(), LongMath::gcd);
  }

  private double longRunVariance(int task) {
    return modulations.get(task).isPresent()
        ? Markov.asymptoticVariance(execution(task))
        : execution(task).variance();
  }

  private static boolean leavesNothing(Level level) {
    Task task = level.task();
    return level.taskSet().ranking() instanceof Ranking.PerTask
        && level.tied().isEmpty()
        && task.onMiss() == OnMiss.ABORT
        && task.maxDeadline() <= task.period().min();
  }

  /** Returns the workload of a level for which there is no {@link PeriodicModel#refusal}. */
  public static LevelWorkload of(Level level) {
    return new LevelWorkload(level);
  }

  static double jobs(List<Task> tasks, long hyperPeriod) {
    return tasks.stream().mapToDouble(task -> hyperPeriod / task.period().min()).sum();
  }

  /** Returns the tasks of the level, in their listed order. */
  public List<Task> tasks() {
    return tasks;
  }

  /** Returns the tasks whose old enough jobs outrank a new one, and so make up the backlog. */
  public IntStream backlogTasks() {
    return inBacklog.stream();
  }

  /** Returns whether a task is one of {@link #backlogTasks()}. */
  public boolean isInBacklog(int task) {
    return inBacklog.get(task);
  }

  /** Returns a value that is equal for two tasks of a set if they have the same workload. */
  public List<Object> key() {
    return List.of(tasks, inBacklog);
  }

  /** Returns the hyper-period H. */
  public long hyperPeriod() {
    return hyperPeriod;
  }

  /** Returns the number of jobs in a hyper-period. */
  public double jobs() {
    return jobs(tasks, hyperPeriod);
  }

  /** Returns the number of a task's jobs in a hyper-period. */
  public int jobs(int task) {
    return (int) (hyperPeriod / periods[task]);
  }

  /** Returns a task's period. */
  public long period(int task) {
    return periods[task];
  }

  /** Returns a task's relative deadline. */
  public long deadline(int task) {
    return deadlines[task];
  }

  /** Returns a task's first release in a hyper-period. */
  public long phase(int task) {
    return tasks.get(task).offset() % periods[task];
  }

  /** Returns a task's execution time. */
  public Distribution execution(int task) {
    return tasks.get(task).execution();
  }

  /** Returns whether any task has Markov times. */
  public boolean isModulated() {
    return modulated;
  }

  /** Returns the chain of a task with Markov times. */
  public Optional<MarkovChain> chain(int task) {
    return modulations.get(task).map(Modulation::chain);
  }

  /** Returns a task's execution time in each state. Independent times have one. */
  public List<Distribution> states(int task) {
    return modulations.get(task).map(Modulation::states).orElseGet(() -> List.of(execution(task)));
  }

  /** Returns the number of combinations of the tasks' states. */
  public double combinations() {
    return modulations.stream()
        .flatMap(Optional::stream)
        .mapToDouble(modulation -> modulation.chain().size())
        .reduce(1, (a, b) -> a * b);
  }

  /** Returns true if each chain can stay in some state, so that together they have one class. */
  public boolean isAperiodic() {
    return modulations.stream()
        .flatMap(Optional::stream)
        .map(Modulation::chain)
        .allMatch(
            chain -> IntStream.range(0, chain.size()).anyMatch(s -> chain.transition(s, s) > 0));
  }

  /** Returns the most by which the states that the chains are in raise the mean demand to come. */
  public double headStart() {
    return headStart;
  }

  /**
   * Returns whether the load is 1 as far as round-off tells, and the backlog need not outgrow the
   * deadlines, so that {@link #regime()} does not describe it. Either the times make up for each
   * other, or they vary so little that a slack within round-off would hold the backlog down.
   */
  public boolean isBalanced() {
    if (regime() != Regime.UNSTABLE) {
      return false;
    }
    double independent = backlogTasks().mapToDouble(i -> jobs(i) * execution(i).variance()).sum();
    double noise = Level.ROUND_OFF * hyperPeriod;
    double meanBacklog = variance / (2 * noise);
    return (modulated && slack > -1e-9 * hyperPeriod && variance <= 1e-6 * independent)
        || (Math.abs(slack) <= noise
            && meanBacklog < 1e3 * Arrays.stream(deadlines).max().orElseThrow());
  }

  /** Returns whether a task's late jobs are dropped. */
  public boolean aborts(int task) {
    return tasks.get(task).onMiss() == OnMiss.ABORT;
  }

  /** Returns the most work by which one job can delay another, which may be infinite. */
  public double mostWork(int task) {
    double longest = execution(task).max();
    return aborts(task) ? Math.min(longest, (double) deadlines[task]) : longest;
  }

  /** Returns no less than the mean work by which one job delays another. */
  public double meanWork(int task) {
    return Math.min(execution(task).mean(), mostWork(task));
  }

  /** Returns no more than the mean idle time in a hyper-period, -E[X]. */
  public double slack() {
    return slack;
  }

  /** Returns no less than the variance that each hyper-period adds to a long sum of demands. */
  public double variance() {
    return variance;
  }

  /** Returns how the backlog behaves. */
  public Regime regime() {
    if (mostDemand <= hyperPeriod) {
      return Regime.BOUNDED;
    }
    return slack > Level.ROUND_OFF * hyperPeriod ? Regime.STABLE : Regime.UNSTABLE;
  }

  /** Returns a number of ticks that divides the time of every release. */
  public long releaseLattice() {
    return IntStream.range(0, tasks.size())
        .mapToLong(i -> LongMath.gcd(periods[i], phase(i)))
        .reduce(0, LongMath::gcd);
  }

  /** Returns a number of ticks that divides every release and every execution time. */
  public long lattice() {
    return lattice;
  }

  /** Returns whether one job runs ahead of another. Each is named by its task and its release. */
  public boolean outranks(int task, long release, int own, long ownRelease) {
    if (ranking instanceof Ranking.PerJob perJob) {
      long rank = rank(perJob, task, release);
      long ownRank = rank(perJob, own, ownRelease);
      if (rank != ownRank) {
        return rank < ownRank;
      }
    } else if (taskRanks[task] != taskRanks[own]) {
      return taskRanks[task] < taskRanks[own];
    } else if (task == own && !inBacklog.get(own)) {
      return false;
    }
    return release == ownRelease ? task < own : release < ownRelease;
  }

  private long rank(Ranking.PerJob perJob, int task, long release) {
    // A policy sees no negative time, and moving all jobs alike changes nothing.
    return perJob.rank(tasks.get(task), past + release, past + release + deadlines[task]);
  }

  /** Returns whether a task outside the backlog, or the task itself, overtakes with later jobs. */
  public boolean isOvertaken(int own) {
    return IntStream.range(0, tasks.size())
        .anyMatch(i -> !isInBacklog(i) && outranks(i, phase(i) + past, own, phase(own)));
  }
}
