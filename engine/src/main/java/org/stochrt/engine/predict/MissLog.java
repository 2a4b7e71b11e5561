package org.stochrt.engine.predict;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;

/** Notes which jobs miss, among those released in one pass through the traces. */
final class MissLog implements ScheduleTracer.Listener {
  /** With this many jobs pending the core is overloaded, and more of the schedule adds nothing. */
  private static final int MOST_PENDING = 5000;

  private static final class Row {
    final BitSet missed = new BitSet();
    final Map<Long, Long> pendingDeadlines = new HashMap<>();
    int jobs;
  }

  private final Map<String, Row> rows = new HashMap<>();
  private final double end;
  private double lastDeadline;
  private long pending;
  private long clock;

  MissLog(double end) {
    this.end = end;
  }

  @Override
  public boolean proceed(long now) {
    clock = now;
    return pending < MOST_PENDING && now <= Math.max(end, lastDeadline);
  }

  @Override
  public void released(
      Task task, long job, long nominal, long release, long deadline, long execution) {
    pending++;
    if (nominal < end) {
      Row row = rows.computeIfAbsent(task.name(), name -> new Row());
      row.pendingDeadlines.put(job, deadline);
      row.jobs = Math.max(row.jobs, (int) job + 1);
      lastDeadline = Math.max(lastDeadline, Math.min(2 * end, (double) deadline));
    }
  }

  @Override
  public void ran(Task task, long job, int core, long from, long to) {}

  @Override
  public void ended(Task task, long job, long time, boolean aborted) {
    pending--;
    Row row = rows.get(task.name());
    Long deadline = row == null ? null : row.pendingDeadlines.remove(job);
    if (row != null && deadline != null) {
      row.missed.set((int) job, aborted || time > deadline);
    }
  }

  /** Adds a task's outcomes as one run. */
  void addTo(Clusters clusters, Task task) {
    Row row = rows.getOrDefault(task.name(), new Row());
    row.pendingDeadlines.forEach(
        (job, deadline) -> row.missed.set(job.intValue(), deadline < clock));
    clusters.add(row.missed, row.jobs);
  }
}
