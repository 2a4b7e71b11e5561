package org.stochrt.model.policy;

import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Runs jobs in the order of their release, and so never preempts. */
public final class FirstInFirstOut implements Scheduler {
  @Override
  public String name() {
    return "fifo";
  }

  @Override
  public String description() {
    return "the earliest release wins";
  }

  @Override
  public Ranking ranking(Context context) {
    return Ranking.perJob((task, release, deadline) -> release);
  }
}
