package org.stochrt.simulator.schedule;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.stochrt.api.Job;
import org.stochrt.api.OnMiss;
import org.stochrt.api.Ranking;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;

/** The scheduling rules, applied tick by tick to a given list of jobs. */
final class NaiveSchedule {
  /** A job as it was released. */
  record Released(
      int task, long number, long nominal, long release, long deadline, long execution) {}

  /** How a job ended. The response time is -1 if it was aborted. */
  record Ended(int task, long nominal, long response, boolean missed) {}

  private final class Pending implements Job {
    final Released job;
    long left;
    long position;
    long turnUsed;
    boolean running;

    Pending(Released job) {
      this.job = job;
      left = job.execution;
    }

    @Override
    public Task task() {
      return set.tasks().get(job.task);
    }

    @Override
    public long age() {
      return now - job.release;
    }

    @Override
    public long timeToDeadline() {
      return job.deadline - now;
    }

    @Override
    public long remaining() {
      return left;
    }

    @Override
    public long executed() {
      return job.execution - left;
    }

    @Override
    public long queuePosition() {
      return position;
    }
  }

  private final TaskSet set;
  private final List<Pending> pending = new ArrayList<>();
  private final List<Ended> ended = new ArrayList<>();
  private long now;
  private long positions;
  private long decideAt = Long.MAX_VALUE;

  private NaiveSchedule(TaskSet set) {
    this.set = set;
  }

  static List<Ended> run(TaskSet set, List<Released> jobs, long until) {
    var schedule = new NaiveSchedule(set);
    Map<Long, List<Released>> byRelease =
        jobs.stream()
            .sorted(Comparator.comparingInt(Released::task).thenComparingLong(Released::nominal))
            .collect(Collectors.groupingBy(Released::release));
    for (; schedule.now < until; schedule.now++) {
      schedule.tick(byRelease.getOrDefault(schedule.now, List.of()));
    }
    return schedule.ended;
  }

  private void tick(List<Released> released) {
    boolean changed = pending.removeIf(this::ends);
    for (Released job : released) {
      var fresh = new Pending(job);
      if (!ends(fresh)) {
        fresh.position = positions++;
        pending.add(fresh);
        changed = true;
      }
    }
    long turn = set.ranking() instanceof Ranking.Dynamic dynamic ? dynamic.turn() : -1;
    pending.sort(Comparator.comparingLong(job -> job.position));
    for (Pending job : pending) {
      if (job.turnUsed == turn) {
        job.turnUsed = 0;
        job.position = positions++;
        changed = true;
      }
    }
    if (changed || now == decideAt) {
      decide();
    }
    for (Pending job : pending) {
      job.left -= job.running ? 1 : 0;
      job.turnUsed += job.running ? 1 : 0;
    }
  }

  private boolean ends(Pending job) {
    boolean aborts = job.task().onMiss() == OnMiss.ABORT;
    boolean late = now > job.job.deadline;
    if (job.left == 0 && !(aborts && late)) {
      return ended.add(new Ended(job.job.task, job.job.nominal, now - job.job.nominal, late));
    }
    return aborts
        && now >= job.job.deadline
        && ended.add(new Ended(job.job.task, job.job.nominal, -1, true));
  }

  private void decide() {
    pending.sort(
        Comparator.comparing((Pending job) -> job.task().preemptible() || !job.running)
            .thenComparingDouble(this::rank)
            .thenComparing(job -> !job.running)
            .thenComparingLong(job -> job.job.release)
            .thenComparingInt(job -> job.job.task)
            .thenComparingLong(job -> job.job.nominal));
    decideAt = Long.MAX_VALUE;
    for (int i = 0; i < pending.size(); i++) {
      Pending job = pending.get(i);
      job.running = i < set.cores();
      if (job.running && set.ranking() instanceof Ranking.Dynamic dynamic) {
        decideAt = Math.min(decideAt, now + Math.min(1_000_000, dynamic.decideAfter(job)));
      }
    }
  }

  private double rank(Pending job) {
    if (set.ranking() instanceof Ranking.PerTask fixed) {
      return fixed.rank(job.task());
    }
    return (double)
        (set.ranking() instanceof Ranking.PerJob perJob
            ? perJob.rank(job.task(), job.job.release, job.job.deadline)
            : ((Ranking.Dynamic) set.ranking()).rank(job));
  }
}
