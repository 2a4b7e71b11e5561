package org.stochrt.simulator.schedule;

import java.util.Set;
import org.stochrt.api.Task;
import org.stochrt.model.PolicyFault;
import org.stochrt.model.rules.Candidate;

/** Shows pending jobs to a dynamic ranking. */
final class JobView extends Candidate {
  private final Machine machine;

  private final boolean readsExecuted;
  private final boolean readsPosition;
  int job;

  /** The core that runs the job. Only a stateful ranking is told of it. */
  int core = ReadyQueue.NONE;

  JobView(Machine machine, Set<History> reads) {
    this.machine = machine;

    readsExecuted = reads.contains(History.EXECUTED);
    readsPosition = reads.contains(History.QUEUE_POSITION);
  }

  JobView of(int shown) {
    job = shown;
    task = machine.jobs.task[shown];
    return this;
  }

  @Override
  public boolean isRunning() {
    return core != ReadyQueue.NONE;
  }

  long workDone(int pending) {
    return machine.jobs.execution[pending] - machine.jobs.left[pending];
  }

  @Override
  public Task task() {
    return machine.workload.tasks[task];
  }

  @Override
  public long age() {
    return machine.now - machine.jobs.release[job];
  }

  @Override
  public long timeToDeadline() {
    return machine.jobs.deadline[job] - machine.now;
  }

  @Override
  public long remaining() {
    return machine.jobs.left[job];
  }

  @Override
  public long executed() {
    require(readsExecuted, History.EXECUTED);
    return workDone(job);
  }

  @Override
  public long queuePosition() {
    require(readsPosition, History.QUEUE_POSITION);
    return machine.jobs.position[job];
  }

  private void require(boolean declared, History fact) {
    if (!declared) {
      throw PolicyFault.undeclared(fact);
    }
  }
}
