package org.stochrt.simulator.schedule;

import org.stochrt.api.service.ScheduleTracer;
import org.stochrt.model.Work;
import org.stochrt.simulator.SimulatorCost;

/** Runs jobs whose times are all given, on the ordinary machines, from an empty start at time 0. */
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

  /** Forgets all jobs. */
  public void clear() {
    jobs.count = 0;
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
    run(Machine.of(workload, meter), jobs.deadline[job] + 1);
    return jobs.hasEnded(job) && jobs.misses(job) == 0 ? jobs.response(job) : Outcomes.UNFINISHED;
  }

  /** Tells a listener the schedule up to a time, or until it has heard enough. */
  public void report(long end, ScheduleTracer.Listener listener) {
    var feed = new ListenerFeed(workload, listener);
    try {
      run(Cores.of(workload, meter, feed), end);
      feed.close(end);
    } catch (ListenerFeed.Stopped expected) {
      // The listener has heard enough.
    }
  }

  private void run(Machine machine, long end) {
    closeTasksBefore(workload.tasks.length);
    meter.charge(SimulatorCost.GIVEN_JOBS.once() + SimulatorCost.JOB.times(jobs.count));
    machine.jobs = jobs;
    machine.renumber(new int[0]);
    machine.run(0, end);
  }
}
