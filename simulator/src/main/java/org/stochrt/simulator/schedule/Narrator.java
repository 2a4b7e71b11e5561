package org.stochrt.simulator.schedule;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.stochrt.api.Task;
import org.stochrt.api.service.ScheduleTracer;

/** Tells a listener what {@link Cores} does, until the listener has heard enough. */
final class Narrator {
  /** What the listener is told of a pending job. */
  private record Name(Task task, long number) {}

  /** Unwinds a run that the listener has stopped. */
  static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final Workload workload;
  private final ScheduleTracer.Listener listener;
  private final Map<Integer, Name> names = new HashMap<>();
  private final long[] releasedJobs;

  /** The stretches of running that have not ended, by core. */
  private final Map<Integer, Stretch> stretches = new TreeMap<>();

  private record Stretch(Name job, long from) {}

  private long instant = -1;

  Narrator(Workload workload, ScheduleTracer.Listener listener) {
    this.workload = workload;
    this.listener = listener;
    releasedJobs = new long[workload.tasks.length];
  }

  void released(int job, Arrivals arrivals, int arrival) {
    reach(arrivals.release[arrival]);
    int index = arrivals.task[arrival];
    Task task = workload.tasks[index];
    long number = task.jitter().isPresent() ? arrivals.number[arrival] : releasedJobs[index]++;
    names.put(job, new Name(task, number));
    listener.released(
        task,
        number,
        arrivals.nominal[arrival],
        arrivals.release[arrival],
        arrivals.deadline[arrival],
        arrivals.execution[arrival]);
  }

  void started(int job, int core, long time) {
    reach(time);
    stretches.put(core, new Stretch(requireNonNull(names.get(job)), time));
  }

  void stopped(int core, long time) {
    reach(time);
    tell(core, requireNonNull(stretches.remove(core)), time);
  }

  void ended(int job, long time, boolean aborted) {
    reach(time);
    Name name = requireNonNull(names.remove(job));
    listener.ended(name.task, name.number, time, aborted);
  }

  private void tell(int core, Stretch stretch, long to) {
    listener.ran(stretch.job.task, stretch.job.number, core, stretch.from, to);
  }

  private void reach(long time) {
    if (time > instant && !listener.proceed(time)) {
      stretches.forEach((core, stretch) -> tell(core, stretch, time));
      throw new Stopped();
    }
    instant = time;
  }
}
