package org.stochrt.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.model.rules.Candidate;

/** Runs a stateful ranking on one core, and has a second copy of it repeat each step. */
final class StatefulRun {
  private static final int STEPS = 2000;
  private static final int MOST_PENDING = 20;

  private final class Shown extends Candidate {
    final Task of;
    long age;
    long left;
    long done;
    boolean running;

    Shown(Task of, long left) {
      this.of = of;
      this.left = left;
    }

    private ShownJob job() {
      return new ShownJob(
          of, age, of.minDeadline() - age, left, done, jobs.indexOf(this), ranking.reads());
    }

    @Override
    public Task task() {
      return of;
    }

    @Override
    public long age() {
      return age;
    }

    @Override
    public long timeToDeadline() {
      return job().timeToDeadline();
    }

    @Override
    public long remaining() {
      assertTrue(
          ranking.isClairvoyant(), "it reads a job's remaining work, but is not clairvoyant");
      return left;
    }

    @Override
    public long executed() {
      return job().executed();
    }

    @Override
    public long queuePosition() {
      return job().queuePosition();
    }

    @Override
    public boolean isRunning() {
      return running;
    }
  }

  private final List<Task> tasks;
  private final Ranking.Stateful ranking;
  private final TaskSet set;
  private final List<Shown> jobs = new ArrayList<>();
  private final SplittableRandom random = new SplittableRandom(1);
  private final long[] state;

  StatefulRun(TaskSet set, Ranking.Stateful ranking) {
    this.set = set;
    this.ranking = ranking;
    tasks = set.tasks();
    state = ranking.start().clone();
  }

  void check() {
    for (int step = 0; step < STEPS; step++) {
      Task task = tasks.get(random.nextInt(tasks.size()));
      long length = (long) task.execution().sampler(random).getAsDouble();
      if (length > 0 && jobs.size() < MOST_PENDING && random.nextInt(3) == 0) {
        jobs.add(new Shown(task, length));
      }
      decide();
      advance(1 + random.nextLong(Math.max(1, length)));
    }
  }

  private List<List<Object>> decision(Ranking.Stateful deciding, long[] words) {
    jobs.forEach(Shown::reset);
    deciding.decide(words, List.copyOf(jobs));
    return jobs.stream()
        .map(
            job ->
                List.<Object>of(
                    job.rank(),
                    job.isHeld(),
                    job.isDropped(),
                    job.untilWake(true),
                    job.untilWake(false)))
        .toList();
  }

  private void decide() {
    long[] copy = state.clone();
    boolean idle = jobs.isEmpty();
    // A new ranking has seen nothing, so it differs if the old one remembers outside its state.
    assertEquals(
        decision((Ranking.Stateful) set.withTasks(tasks).ranking(), copy),
        decision(ranking, state),
        "a decision depends on more than the state and the jobs");
    assertArrayEquals(copy, state, "the next state depends on more than the state and the jobs");
    assertTrue(
        ranking.dropsJobs() || jobs.stream().noneMatch(Shown::isDropped),
        "it drops a job, but claims not to");
    jobs.removeIf(Shown::isDropped);
    Optional<Shown> best =
        jobs.stream().filter(job -> !job.isHeld()).min(Comparator.comparingLong(Shown::rank));
    jobs.forEach(job -> job.running = best.equals(Optional.of(job)));
    if (ranking.isWorkConserving()) {
      assertTrue(
          best.isPresent() || jobs.isEmpty(), "it holds every job, but claims to conserve work");
      assertTrue(
          !idle || Arrays.equals(state, ranking.start()),
          "it remembers the past when no job is pending, but claims not to");
    }
  }

  private void advance(long most) {
    long ticks = most;
    for (Shown job : jobs) {
      ticks = Math.min(ticks, Math.min(job.untilWake(job.running), job.running ? job.left : ticks));
    }
    long[] inTwo = state.clone();
    pass(state, ticks);
    if (ticks > 1) {
      pass(inTwo, 1);
      pass(inTwo, ticks - 1);
      assertArrayEquals(
          state, inTwo, "time that passes in two steps has another effect than in one");
    }
    for (Shown job : jobs) {
      job.age += ticks;
      job.done += job.running ? ticks : 0;
      job.left -= job.running ? ticks : 0;
    }
    jobs.removeIf(
        job -> job.left == 0 || (job.of.onMiss() == OnMiss.ABORT && job.timeToDeadline() <= 0));
  }

  private void pass(long[] words, long ticks) {
    ranking.passed(words, ticks);
    jobs.stream().filter(job -> job.running).forEach(job -> ranking.ran(words, job.of, ticks));
  }
}
