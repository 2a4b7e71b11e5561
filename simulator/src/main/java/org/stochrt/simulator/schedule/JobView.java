package org.stochrt.simulator.schedule;

import java.util.Set;
import org.stochrt.api.Job;
import org.stochrt.api.Task;
import org.stochrt.model.PolicyFault;

/** Shows pending jobs to a dynamic ranking. */
final class JobView implements Job {
  private final Loop loop;

  private final boolean readsExecuted;
  private final boolean readsPosition;
  int job;

  JobView(Loop loop, Set<History> reads) {
    this.loop = loop;

    readsExecuted = reads.contains(History.EXECUTED);
    readsPosition = reads.contains(History.QUEUE_POSITION);
  }

  JobView of(int shown) {
    job = shown;

    return this;
  }

  int place() {
    return loop.jobs.task[job];
  }

  long workDone(int pending) {
    return loop.jobs.execution[pending] - loop.jobs.left[pending];
  }

  @Override
  public Task task() {
    return loop.workload.tasks[place()];
  }

  @Override
  public long age() {
    return loop.now - loop.jobs.release[job];
  }

  @Override
  public long timeToDeadline() {
    return loop.jobs.deadline[job] - loop.now;
  }

  @Override
  public long remaining() {
    return loop.jobs.left[job];
  }

  @Override
  public long executed() {
    require(readsExecuted, History.EXECUTED);
    return workDone(job);
  }

  @Override
  public long queuePosition() {
    require(readsPosition, History.QUEUE_POSITION);
    return loop.jobs.position[job];
  }

  private void require(boolean declared, History fact) {
    if (!declared) {
      throw PolicyFault.undeclared(fact);
    }
  }
}
