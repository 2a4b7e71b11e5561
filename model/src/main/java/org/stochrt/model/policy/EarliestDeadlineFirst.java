package org.stochrt.model.policy;

import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Ranks jobs by their absolute deadline. */
public final class EarliestDeadlineFirst implements Scheduler {
  @Override
  public String name() {
    return "edf";
  }

  @Override
  public String description() {
    return "the earliest absolute deadline wins";
  }

  @Override
  public Ranking ranking(Context context) {
    return Ranking.perJob((task, release, deadline) -> deadline);
  }
}
