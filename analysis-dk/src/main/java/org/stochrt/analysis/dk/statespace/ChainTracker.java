package org.stochrt.analysis.dk.statespace;

import org.stochrt.model.rules.DataFlow;

/** Follows a chain's data, on a clock that is always at 0. */
final class ChainTracker implements Tracker, DataFlow.Sink {
  private final DataFlow flow;
  private Tracker.Sink sink = (shortest, longest, lost) -> {};

  ChainTracker(DataFlow flow) {
    this.flow = flow;
  }

  private ChainTracker to(Tracker.Sink target) {
    sink = target;
    return this;
  }

  @Override
  public void latencies(long first, long last, long end, boolean answered) {
    sink.outcomes(end - last, end - first, !answered);
  }

  @Override
  public void released(int task, Tracker.Sink target) {
    flow.released(task, 0, to(target));
  }

  @Override
  public void started(Pending job, Tracker.Sink target) {
    flow.started(job.task, -job.elapsed, 0, to(target));
  }

  @Override
  public void ended(State state, Pending job, boolean aborted, Tracker.Sink target) {
    flow.ended(job.task, -job.elapsed, job.timeToDeadline(), aborted, 0, to(target));
  }

  @Override
  public void passed(long ticks, Tracker.Sink target) {
    flow.reach(ticks, to(target));
    flow.turnBack(ticks);
  }

  @Override
  public void copy(Tracker other) {
    flow.copy(((ChainTracker) other).flow);
  }

  @Override
  public void write(StateTable table) {
    flow.pack(table::put);
  }

  @Override
  public void read(StateTable table) {
    flow.unpack(table::get);
  }
}
