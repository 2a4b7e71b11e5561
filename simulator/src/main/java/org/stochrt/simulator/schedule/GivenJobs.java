package org.stochrt.simulator.schedule;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/** Runs jobs whose times are all given, on the ordinary loops, from an empty start at time 0. */
public final class GivenJobs {
  private final Workload workload;
  private final Work meter;
  private final Jobs jobs;
  private int lastTask;

  /** Starts with no job. */
  public GivenJobs(Workload workload, Work meter) {
    this.workload = workload;
    this.meter = meter;
    jobs = new Jobs(workload, true);
  }

  /** Forgets all jobs, and makes room for so many. */
  public void clear(int room) {
    jobs.count = 0;
    jobs.reserve(room);
    lastTask = 0;
  }

  /** Adds a job at the next index. Jobs come by task, and then by nominal release. */
  public void add(int task, long nominal, long release, long deadline, long execution) {
    closeTasksBefore(task);
    jobs.reserve(1);
    int job = jobs.count++;
    jobs.task[job] = task;
    jobs.nominal[job] = nominal;
    jobs.release[job] = release;
    jobs.deadline[job] = deadline;
    jobs.left[job] = execution;
    jobs.number[job] = (long) job - jobs.starts[task];
  }

  private void closeTasksBefore(int task) {
    while (lastTask < task) {
      jobs.starts[++lastTask] = jobs.count;
    }
  }

  /**
   * Runs up to a job's deadline, and returns its response time, or {@link Outcomes#UNFINISHED} if
   * it missed.
   */
  public long response(int job) {
    int task = jobs.task[job];
    long number = jobs.number[job];
    run(
        workload.scope.needsMachine(workload.platform) ? general(null) : Loop.of(workload, meter),
        jobs.deadline[job] + 1);
    // The general machine lists the jobs anew.
    for (int i = jobs.starts[task]; i < jobs.starts[task + 1]; i++) {
      if (jobs.number[i] == number && jobs.hasEnded(i) && jobs.misses(i) == 0) {
        return jobs.response(i);
      }
    }
    return Outcomes.UNFINISHED;
  }

  private Loop general(@Nullable ListenerFeed feed) {
    return new MachineLoop(
        workload, meter, feed, Arrays.stream(jobs.nominal, 0, jobs.count).reduce(0, Math::min));
  }

  /** Tells a listener the schedule up to a time, or until it has heard enough. */
  public void report(long end, ScheduleTracer.Listener listener) {
    var feed = new ListenerFeed(workload, listener);
    try {
      run(general(feed), end);
      feed.close(end);
    } catch (ListenerFeed.Stopped expected) {
      // The listener has heard enough.
    }
  }

  private void run(Loop loop, long end) {
    closeTasksBefore(workload.tasks.length);
    meter.charge(SimulatorCost.GIVEN_JOBS.once() + SimulatorCost.JOB.times(jobs.count));
    loop.jobs = jobs;
    loop.renumber(new int[0]);
    loop.run(0, end);
  }
}
