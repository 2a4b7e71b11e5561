package org.stochrt.model.policy;

import org.stochrt.api.Ranking;
import org.stochrt.api.Task;

/** Fixed priorities under which a job that has started ranks higher. */
public interface ThresholdRanking extends Ranking.Stateful {
  /** Returns the priority that another job must beat to preempt one of a task. */
  long threshold(Task task);
}
