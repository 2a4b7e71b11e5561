package org.stochrt.model.policy;

import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Ranks tasks by their period, a random one by its mean. */
public final class RateMonotonic implements Scheduler {
  @Override
  public String name() {
    return "rate-monotonic";
  }

  @Override
  public String description() {
    return "the shorter mean period wins; equal periods tie";
  }

  @Override
  public Ranking ranking(Context context) {
    return Ranking.perTask(task -> TypedMean.of(task.period()));
  }
}
