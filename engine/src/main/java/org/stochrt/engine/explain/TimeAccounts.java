package org.stochrt.engine.explain;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.api.service.ScheduleTracer;

/** Follows one core's schedule, and books the time of some tasks' jobs under its causes. */
final class TimeAccounts implements ScheduleTracer.Listener {
  /** With this many misses, a task's means are good to a few per cent. */
  private static final int ENOUGH = 1000;

  /**
   * Under overload each job overlaps thousands, so the stretches that are looked at have a limit.
   */
  private static final long MOST_STRETCHES = 10_000_000;

  private static final class Account {
    /** For each cause, the ticks of the missed jobs and those of the others. */
    final Map<String, double[]> ticks = new LinkedHashMap<>();

    long misses;
    long others;

    void book(ScheduledJob job, String cause, double time) {
      if (time > 0) {
        ticks.computeIfAbsent(cause, key -> new double[2])[job.missed() ? 0 : 1] += time;
      }
    }
  }

  private final Delays delays;

  private final JobCollector collector;
  private final Map<String, Account> accounts = new HashMap<>();

  /** The jobs that are not booked yet, in the order of their release. */
  private final Deque<ScheduledJob> ahead = new ArrayDeque<>();

  /** The booked jobs that were still pending at the last booked release. */
  private final List<ScheduledJob> behind = new ArrayList<>();

  private int unfilled;
  private long stretches;

  TimeAccounts(TaskSet core, Set<String> tasks, long jobs) {
    delays = new Delays(core, false);
    collector = new JobCollector(jobs, Long.MAX_VALUE, this::add);
    core.tasks().stream()
        .map(Task::name)
        .filter(tasks::contains)
        .forEach(name -> accounts.put(name, new Account()));
    unfilled = accounts.size();
  }

  /** Returns what was found for a task, if any of its jobs missed. */
  Optional<MissCauses> causes(String task) {
    Account account = requireNonNull(accounts.get(task));
    List<MissCauses.Share> shares =
        account.ticks.entrySet().stream()
            .map(
                entry ->
                    new MissCauses.Share(
                        entry.getKey(),
                        entry.getValue()[0] / (double) Math.max(1, account.misses),
                        entry.getValue()[1] / (double) Math.max(1, account.others)))
            .sorted(Comparator.comparingDouble(share -> share.others() - share.missed()))
            .toList();
    return account.misses == 0 || shares.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new MissCauses(delays.core().timebase(), account.misses, account.others, shares));
  }

  /** A job can be booked once all that were released before its end are known. */
  private void add(ScheduledJob latest) {
    ahead.add(latest);
    while (!ahead.isEmpty()
        && ahead.getFirst().end().orElse(0) <= latest.arrival().release()
        && stretches < MOST_STRETCHES) {
      ScheduledJob job = ahead.removeFirst();
      stretches += behind.size();
      behind.removeIf(other -> other.end().orElse(Long.MAX_VALUE) <= job.arrival().release());
      Account account = accounts.get(job.arrival().task().name());
      if (account != null && account.misses < ENOUGH && job.end().isPresent()) {
        book(job, account);
      }
      behind.add(job);
    }
  }

  private void book(ScheduledJob job, Account account) {
    var spent = new TimeSpent(job, delays);
    long end = job.end().orElseThrow();
    Stream.concat(
            behind.stream(), ahead.stream().takeWhile(other -> other.arrival().release() < end))
        .forEach(spent::offer);
    // An aborted job counts with all the work that it needed.
    spent.parts(job.arrival().execution()).forEach((cause, time) -> account.book(job, cause, time));
    stretches += spent.stretches;
    if (!job.missed()) {
      account.others++;
    } else if (++account.misses == ENOUGH) {
      unfilled--;
    }
  }

  @Override
  public boolean proceed(long now) {
    return unfilled > 0 && stretches < MOST_STRETCHES && collector.proceed(now);
  }

  @Override
  public void released(
      Task task, long job, long nominal, long release, long deadline, long execution) {
    collector.released(task, job, nominal, release, deadline, execution);
  }

  @Override
  public void ran(Task task, long job, int core, long from, long to) {
    collector.ran(task, job, core, from, to);
  }

  @Override
  public void slept(Task task, long job, long from, long to) {
    collector.slept(task, job, from, to);
  }

  @Override
  public void ended(Task task, long job, long time, boolean aborted) {
    collector.ended(task, job, time, aborted);
  }
}
