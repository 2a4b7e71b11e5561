package org.stochrt.simulator.schedule;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;

/** Tells a listener what {@link Cores} does, until the listener has heard enough. */
final class ListenerFeed {
  /** Unwinds a run that the listener has stopped. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private record Stretch(Task task, long number, long from) {}

  private final Workload workload;
  private final ScheduleTracer.Listener listener;

  /** The stretches of running that have not ended, by core. */
  private final Map<Integer, Stretch> stretches = new TreeMap<>();

  /** The tasks of the core that was asked for. Those of joined cores run unseen. */
  private final Set<Task> own;

  private long instant = -1;

  ListenerFeed(Workload workload, ScheduleTracer.Listener listener) {
    this.workload = workload;
    this.listener = listener;
    own = Set.copyOf(workload.scope.stated().tasks());
  }

  void released(Jobs jobs, int job) {
    reach(jobs.release[job]);
    if (own.contains(task(jobs, job))) {
      listener.released(
          task(jobs, job),
          jobs.number[job],
          jobs.nominal[job],
          jobs.release[job],
          jobs.deadline[job],
          jobs.left[job]);
    }
  }

  void started(Jobs jobs, int job, int core, long time) {
    reach(time);
    stretches.put(core, new Stretch(task(jobs, job), jobs.number[job], time));
  }

  void stopped(int core, long time) {
    reach(time);
    tell(core, requireNonNull(stretches.remove(core)), time);
  }

  void ended(Jobs jobs, int job, long time, boolean aborted) {
    reach(time);
    if (own.contains(task(jobs, job))) {
      listener.ended(task(jobs, job), jobs.number[job], time, aborted);
    }
  }

  private Task task(Jobs jobs, int job) {
    return workload.tasks[jobs.task[job]];
  }

  private void tell(int core, Stretch stretch, long to) {
    if (own.contains(stretch.task)) {
      listener.ran(
          stretch.task,
          stretch.number,
          Math.min(core, workload.scope.stated().cores() - 1),
          stretch.from,
          to);
    }
  }

  private void reach(long time) {
    if (time > instant && !listener.proceed(time)) {
      close(time);
      throw new Stopped();
    }
    instant = time;
  }

  /** Tells the stretches that are still open, up to a time. */
  void close(long time) {
    stretches.forEach((core, stretch) -> tell(core, stretch, time));
  }
}
