package org.stochrt.engine.explain;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;

/** Gathers a schedule's events into jobs, and passes them on in the order of their release. */
public final class JobCollector implements ScheduleTracer.Listener {
  /** A job that this many later releases have not seen end is starving, and is given up. */
  private static final int PATIENCE = 200_000;

  /**
   * A policy may rank every pending job at each release. So under overload, waiting for the last
   * jobs may add this many rankings, and a few times those that the wanted stretch took.
   */
  private static final double SPARE_RANKINGS = 2e7;

  private record Key(Task task, long index) {}

  private final long jobs;
  private final long until;
  private final Consumer<ScheduledJob> sink;
  private final Map<Key, ScheduledJob> open = new LinkedHashMap<>();
  private long released;
  private long passedOn;
  private long pending;
  private double rankingsLeft = SPARE_RANKINGS;

  /** Collects the first {@code jobs} jobs that are released before {@code until}. */
  public JobCollector(long jobs, long until, Consumer<ScheduledJob> sink) {
    this.jobs = jobs;
    this.until = until;
    this.sink = sink;
  }

  /** Passes on the jobs that are left when a schedule ends by itself. */
  public void flush() {
    open.values().forEach(sink);
    open.clear();
  }

  @Override
  public boolean proceed(long now) {
    for (Iterator<ScheduledJob> oldest = open.values().iterator(); oldest.hasNext(); ) {
      ScheduledJob job = oldest.next();
      if (job.end().isEmpty() && released - passedOn < PATIENCE && rankingsLeft > 0) {
        break;
      }
      oldest.remove();
      passedOn++;
      sink.accept(job);
    }
    return !open.isEmpty() || (released < jobs && now < until);
  }

  @Override
  public void released(
      Task task, long job, long nominal, long release, long deadline, long execution) {
    pending++;
    boolean wanted = released++ < jobs && release < until;
    rankingsLeft += wanted ? 4.0 * pending : -pending;
    if (wanted) {
      open.put(
          new Key(task, job),
          new ScheduledJob(
              new ScheduledJob.Arrival(task, job, nominal, release, deadline, execution)));
    }
  }

  private void note(Task task, long job, Consumer<ScheduledJob> change) {
    Optional.ofNullable(open.get(new Key(task, job))).ifPresent(change);
  }

  @Override
  public void ran(Task task, long job, int core, long from, long to) {
    note(task, job, found -> found.ran(new ScheduledJob.Run(core, from, to)));
  }

  @Override
  public void slept(Task task, long job, long from, long to) {
    note(task, job, found -> found.slept(new ScheduledJob.Sleep(from, to)));
  }

  @Override
  public void held(Task task, long job, String lock, long from, long to) {
    note(task, job, found -> found.held(new ScheduledJob.Hold(lock, from, to)));
  }

  @Override
  public void signalled(Task task, long job, Task target, long targetJob, long time) {
    note(task, job, found -> found.signalled(new ScheduledJob.Signal(target, targetJob, time)));
  }

  @Override
  public void ended(Task task, long job, long time, boolean aborted) {
    pending--;
    note(
        task,
        job,
        found ->
            found.ended(time, aborted ? ScheduledJob.Outcome.ABORTED : ScheduledJob.Outcome.MET));
  }

  @Override
  public void dropped(Task task, long job, long time) {
    pending--;
    note(task, job, found -> found.ended(time, ScheduledJob.Outcome.DROPPED));
  }
}
