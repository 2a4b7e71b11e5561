package org.stochrt.engine.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.stochrt.api.Contender;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;

/**
 * Finds a ranking that draws random numbers or remembers earlier calls. The state space would take
 * its first answer for the only one, and call the result exact.
 */
final class RankingProbe {

  private static final int DECISIONS = 400;
  private static final int MOST_PENDING = 3;

  /** A made-up job, with what the ranking said of it. */
  private static final class Shown implements Contender {
    private final Task task;
    private final long remaining;
    private final long executed;
    private final long age;
    private final long position;
    private final List<Object> said;

    Shown(Task task, long position, RandomGenerator random, List<Object> said) {
      // A search takes any look at the execution time for the policy's own.
      long length = Math.max(1, task.minDeadline() / 2);
      this.task = task;
      this.position = position;
      this.said = said;
      executed = random.nextLong(length);
      remaining = length - executed;
      age = executed + random.nextLong(Math.max(1, task.minDeadline() - executed));
    }

    @Override
    public Task task() {
      return task;
    }

    @Override
    public long age() {
      return age;
    }

    @Override
    public long timeToDeadline() {
      return task.minDeadline() - age;
    }

    @Override
    public long remaining() {
      return remaining;
    }

    @Override
    public long executed() {
      return executed;
    }

    @Override
    public long queuePosition() {
      return position;
    }

    @Override
    public boolean isRunning() {
      return position == 0 && executed > 0;
    }

    @Override
    public void rank(long rank) {
      say("rank", rank);
    }

    @Override
    public void hold() {
      say("hold", 0);
    }

    @Override
    public void drop() {
      say("drop", 0);
    }

    @Override
    public void wakeAfter(long ticks) {
      say("wake", ticks);
    }

    @Override
    public void wakeAfterRunning(long ticks) {
      say("wake if running", ticks);
    }

    private void say(String what, long value) {
      said.add(List.of(position, what, value));
    }
  }

  private RankingProbe() {}

  /** Returns whether it answers the same questions alike when they come again in another order. */
  static boolean isPure(Ranking ranking, List<Task> tasks) {
    List<Map<Object, Long>> first =
        IntStream.range(0, DECISIONS).mapToObj(seed -> answers(ranking, tasks, seed)).toList();
    return new SplittableRandom(1)
        .ints(DECISIONS, 0, DECISIONS)
        .allMatch(seed -> answers(ranking, tasks, seed).equals(first.get(seed)));
  }

  /** Returns how often it gave each answer about some jobs, since their order is its own affair. */
  private static Map<Object, Long> answers(Ranking ranking, List<Task> tasks, long seed) {
    var random = new SplittableRandom(seed);
    List<Object> said = new ArrayList<>();
    List<Shown> jobs =
        IntStream.range(0, 1 + random.nextInt(Math.min(MOST_PENDING, tasks.size())))
            .mapToObj(i -> new Shown(tasks.get((int) ((seed + i) % tasks.size())), i, random, said))
            .sorted(Comparator.comparingLong(Shown::age).reversed())
            .toList();
    try {
      ask(ranking, jobs, said);
    } catch (RuntimeException | AssertionError e) {
      // These jobs are made up, so only a real schedule can show that the policy is at fault.
      return Map.of();
    }
    return said.stream().collect(Collectors.groupingBy(answer -> answer, Collectors.counting()));
  }

  private static void ask(Ranking ranking, List<Shown> jobs, List<Object> said) {
    if (ranking instanceof Ranking.Stateful stateful) {
      long[] state = stateful.start().clone();
      stateful.decide(state, jobs);
      stateful.passed(state, 1);
      stateful.ran(state, jobs.get(0).task, 1);
      said.add(Arrays.toString(state));
      return;
    }
    for (Shown job : jobs) {
      if (ranking instanceof Ranking.Dynamic dynamic) {
        job.rank(dynamic.rank(job));
        job.wakeAfterRunning(dynamic.decideAfter(job));
      } else if (ranking instanceof Ranking.PerJob perJob) {
        job.rank(perJob.rank(job.task, job.age, job.age + job.task.minDeadline()));
      } else if (ranking instanceof Ranking.PerTask perTask) {
        job.rank(Double.doubleToLongBits(perTask.rank(job.task)));
      }
    }
  }
}
