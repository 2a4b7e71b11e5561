package org.stochrt.simulator.schedule;

import java.util.Arrays;
import java.util.Set;
import org.stochrt.api.Job;
import org.stochrt.api.Task;

/** Shows pending jobs to a dynamic ranking, and keeps the facts about their past. */
final class JobView implements Job {
  private final Machine machine;
  private final Jobs jobs;
  private final boolean readsExecuted;
  private final boolean readsPosition;
  private int job;

  long[] execution = new long[0];
  long[] position = new long[0];

  JobView(Machine machine, Set<History> reads) {
    this.machine = machine;
    jobs = machine.jobs;
    readsExecuted = reads.contains(History.EXECUTED);
    readsPosition = reads.contains(History.QUEUE_POSITION);
  }

  void reserve(int capacity) {
    execution = Arrays.copyOf(execution, capacity);
    position = Arrays.copyOf(position, capacity);
  }

  Job of(int shown) {
    job = shown;
    return this;
  }

  long workDone(int pending) {
    return execution[pending] - jobs.left[pending];
  }

  @Override
  public Task task() {
    return machine.workload.tasks[jobs.task[job]];
  }

  @Override
  public long age() {
    return machine.now - jobs.release[job];
  }

  @Override
  public long timeToDeadline() {
    return jobs.deadline[job] - machine.now;
  }

  @Override
  public long remaining() {
    return jobs.left[job];
  }

  @Override
  public long executed() {
    require(readsExecuted, History.EXECUTED);
    return workDone(job);
  }

  @Override
  public long queuePosition() {
    require(readsPosition, History.QUEUE_POSITION);
    return position[job];
  }

  private void require(boolean declared, History fact) {
    if (!declared) {
      throw new IllegalStateException(
          "the policy "
              + machine.workload.taskSet().policy()
              + " reads Job.History."
              + fact
              + ", which its reads() does not declare");
    }
  }
}
