package org.stochrt.it.exact;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.Distribution;
import org.stochrt.api.Job;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Pmf;
import org.stochrt.api.Ranking;
import org.stochrt.api.Rounding;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.distribution.Discrete;

/**
 * A slow and obvious twin of the state space. It carries the distribution of the whole system
 * through time, tick by tick, and merges nothing but equal states.
 */
final class NaiveChain {
  private static final long NEVER = Ranking.Dynamic.NEVER;

  /** A job, with its times relative to now. It is released once its age reaches 0. */
  private record Entry(
      Task task,
      long nominalAge,
      long age,
      long timeToDeadline,
      long remaining,
      long executed,
      long inTurn,
      boolean running,
      long queuePosition)
      implements Job {
    Entry placed(boolean runs, long position, long turn) {
      return new Entry(
          task, nominalAge, age, timeToDeadline, remaining, executed, turn, runs, position);
    }

    Entry older(boolean countsTurn) {
      long work = running ? 1 : 0;
      return new Entry(
          task,
          nominalAge + 1,
          age + 1,
          timeToDeadline - 1,
          remaining - work,
          executed + work,
          countsTurn ? inTurn + work : 0,
          running,
          0);
    }
  }

  private record State(List<Long> untilRelease, List<Entry> jobs, long untilDecision) {}

  private final TaskSet set;
  private final long turn;
  private Map<State, Double> states = new HashMap<>();
  private final Map<Task, Double> ended = new HashMap<>();
  private final Map<Task, Double> missed = new HashMap<>();

  NaiveChain(TaskSet set) {
    this.set = set;
    turn = set.ranking() instanceof Ranking.Dynamic dynamic ? dynamic.turn() : NEVER;
    states.put(new State(set.tasks().stream().map(Task::offset).toList(), List.of(), NEVER), 1.0);
  }

  /** Returns each task's miss ratio over the next ticks. */
  Map<Task, Double> run(int ticks) {
    ended.clear();
    missed.clear();
    for (int tick = 0; tick < ticks; tick++) {
      for (int task = 0; task < set.tasks().size(); task++) {
        states = released(task);
      }
      Map<State, Double> next = new HashMap<>();
      states.forEach((state, mass) -> next.merge(tick(state, mass), mass, Double::sum));
      next.values().removeIf(mass -> mass < 1e-16);
      states = next;
    }
    return set.tasks().stream()
        .collect(Collectors.toMap(task -> task, task -> missed.get(task) / ended.get(task)));
  }

  private static Map<Long, Double> outcomes(Distribution distribution) {
    Pmf pmf = distribution.mass(1, Rounding.UP, Long.MAX_VALUE);
    return IntStream.range(0, pmf.size())
        .boxed()
        .collect(Collectors.toMap(pmf::value, pmf::probability));
  }

  private Map<State, Double> released(int index) {
    Task task = set.tasks().get(index);
    Map<State, Double> next = new HashMap<>();
    states.forEach(
        (state, mass) -> {
          if (state.untilRelease.get(index) > 0) {
            next.merge(state, mass, Double::sum);
            return;
          }
          for (var period : outcomes(task.period()).entrySet()) {
            for (var work : outcomes(task.execution()).entrySet()) {
              for (var delay : outcomes(task.jitter().orElse(Discrete.of(0))).entrySet()) {
                var until = new ArrayList<>(state.untilRelease);
                until.set(index, period.getKey());
                var jobs = new ArrayList<>(state.jobs);
                long deadline = task.deadline().orElse(period.getKey());
                jobs.add(
                    new Entry(task, 0, -delay.getKey(), deadline, work.getKey(), 0, 0, false, 0));
                next.merge(
                    new State(until, jobs, state.untilDecision),
                    mass * period.getValue() * work.getValue() * delay.getValue(),
                    Double::sum);
              }
            }
          }
        });
    return next;
  }

  private State tick(State state, double mass) {
    boolean decide = state.untilDecision == 0;
    List<Entry> queue = new ArrayList<>();
    for (Entry job : state.jobs) {
      boolean done = job.age >= 0 && job.remaining == 0;
      boolean aborted = !done && job.task.onMiss() == OnMiss.ABORT && job.timeToDeadline == 0;
      if (done || aborted) {
        ended.merge(job.task, mass, Double::sum);
        missed.merge(job.task, aborted || job.timeToDeadline < 0 ? mass : 0, Double::sum);
      } else {
        queue.add(job);
      }
      boolean positive = job.remaining + job.executed > 0;
      decide |= positive && job.age >= 0 && (done || aborted || job.age == 0 || job.inTurn == turn);
    }
    // The sort is stable: waiting jobs, then new ones by task, then those whose turn is over.
    int count = set.tasks().size();
    queue.sort(
        Comparator.comparingInt(
            job ->
                job.age < 0
                    ? count + 1
                    : job.age == 0
                        ? set.tasks().indexOf(job.task)
                        : job.inTurn == turn ? count : -1));
    for (int i = 0; i < queue.size(); i++) {
      queue.set(i, queue.get(i).placed(queue.get(i).running, i, queue.get(i).inTurn % turn));
    }
    long untilDecision = decide ? decide(queue) : state.untilDecision;
    return new State(
        state.untilRelease.stream().map(time -> time - 1).toList(),
        queue.stream().map(job -> job.older(turn != NEVER)).toList(),
        untilDecision == NEVER ? NEVER : untilDecision - 1);
  }

  private long decide(List<Entry> queue) {
    List<Entry> winners =
        queue.stream()
            .filter(job -> job.age >= 0)
            .sorted(
                Comparator.<Entry, Boolean>comparing(job -> job.task.preemptible() || !job.running)
                    .thenComparingDouble(this::rank)
                    .thenComparing(job -> !job.running)
                    .thenComparingLong(job -> -job.age)
                    .thenComparingInt(job -> set.tasks().indexOf(job.task))
                    .thenComparingLong(job -> -job.nominalAge))
            .limit(set.cores())
            .toList();
    queue.replaceAll(job -> job.placed(winners.contains(job), job.queuePosition, job.inTurn));
    return set.ranking() instanceof Ranking.Dynamic dynamic
        ? winners.stream().mapToLong(dynamic::decideAfter).min().orElse(NEVER)
        : NEVER;
  }

  private double rank(Entry job) {
    if (set.ranking() instanceof Ranking.PerTask perTask) {
      return perTask.rank(job.task);
    }
    return (double)
        (set.ranking() instanceof Ranking.PerJob perJob
            ? perJob.rank(job.task, 1000 - job.age, 1000 + job.timeToDeadline)
            : ((Ranking.Dynamic) set.ranking()).rank(job));
  }
}
