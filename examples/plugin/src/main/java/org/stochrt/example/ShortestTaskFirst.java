package org.stochrt.example;

import org.stochrt.api.Ranking;
import org.stochrt.api.Scheduler;

/** Fixed priorities by mean execution time. */
public final class ShortestTaskFirst implements Scheduler {
  @Override
  public String name() {
    return "shortest-task-first";
  }

  @Override
  public String description() {
    return "the task with the shorter mean execution time wins";
  }

  @Override
  public Ranking ranking(Context context) {
    return Ranking.perTask(task -> task.execution().mean());
  }
}
