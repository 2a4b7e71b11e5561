package org.stochrt.model.policy;

import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Ranks tasks by their stated priority, or else by their place in the list. */
public final class FixedPriority implements Scheduler {
  @Override
  public String name() {
    return "fixed-priority";
  }

  @Override
  public String description() {
    return "the stated priorities, or the order of the list";
  }

  @Override
  public Ranking ranking(Context context) {
    return Ranking.perTask(task -> (double) task.priority());
  }
}
