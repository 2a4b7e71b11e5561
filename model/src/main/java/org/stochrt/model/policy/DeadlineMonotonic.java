package org.stochrt.model.policy;

import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Ranks tasks by their relative deadline, a random one by its mean. */
public final class DeadlineMonotonic implements Scheduler {
  @Override
  public String name() {
    return "deadline-monotonic";
  }

  @Override
  public String description() {
    return "the shorter relative deadline wins; equal deadlines tie";
  }

  @Override
  public Ranking ranking(Context context) {
    return Ranking.perTask(
        task ->
            task.deadline().isPresent()
                ? (double) task.deadline().getAsLong()
                : TypedMean.of(task.period()));
  }
}
