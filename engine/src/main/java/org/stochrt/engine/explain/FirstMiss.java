package org.stochrt.engine.explain;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;

/** Follows a schedule until a deadline passes, or until it has seen enough jobs. */
final class FirstMiss implements ScheduleTracer.Listener {
  /** A job, with its times in ticks. */
  record Due(String task, long job, long nominal, long deadline) {}

  private record Key(Task task, long job) {}

  private final Set<String> tasks;
  private final long mostJobs;
  private final Map<Key, Due> pending = new HashMap<>();
  private final NavigableSet<Due> byDeadline =
      new TreeSet<>(
          Comparator.comparingLong(Due::deadline)
              .thenComparing(Due::task)
              .thenComparingLong(Due::job));
  private long jobs;
  private Optional<Due> miss = Optional.empty();

  /** Watches the deadlines of the named tasks. */
  FirstMiss(Set<String> tasks, long mostJobs) {
    this.tasks = tasks;
    this.mostJobs = mostJobs;
  }

  Optional<Due> miss() {
    return miss;
  }

  @Override
  public boolean proceed(long now) {
    if (miss.isEmpty() && !byDeadline.isEmpty() && byDeadline.first().deadline < now) {
      miss = Optional.of(byDeadline.first());
    }
    return miss.isEmpty() && jobs < mostJobs;
  }

  @Override
  public void released(
      Task task, long job, long nominal, long release, long deadline, long execution) {
    jobs++;
    if (tasks.contains(task.name())) {
      var due = new Due(task.name(), job, nominal, deadline);
      pending.put(new Key(task, job), due);
      byDeadline.add(due);
    }
  }

  @Override
  public void ran(Task task, long job, int core, long from, long to) {}

  @Override
  public void ended(Task task, long job, long time, boolean aborted) {
    Due due = pending.remove(new Key(task, job));
    if (due != null) {
      byDeadline.remove(due);
      if (miss.isEmpty() && (aborted || time > due.deadline)) {
        // A job that is dropped misses long before its deadline.
        miss = Optional.of(new Due(due.task, due.job, due.nominal, Math.min(time, due.deadline)));
      }
    }
  }
}
