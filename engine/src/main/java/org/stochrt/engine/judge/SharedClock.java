package org.stochrt.engine.judge;

import java.util.List;
import org.stochrt.api.Chain;
import org.stochrt.api.Guarantee;
import org.stochrt.api.Question;
import org.stochrt.api.Task;
import org.stochrt.api.TaskSet;
import org.stochrt.engine.Finding;
import org.stochrt.model.Influence;

/**
 * Finds the chains whose latency rests on the phase between two processors that were left on one
 * clock.
 */
public final class SharedClock {
  public static final String WARNING =
      "its latency depends on the phase between processors that are taken to share a clock; under"
          + " 'processors', give each 'clock: own', or all one clock's name";

  private SharedClock() {}

  /**
   * Returns whether timers on two processors bear on a chain, and no bound for every phase has
   * settled it.
   */
  public static boolean matters(TaskSet core, Task last, Chain chain, List<Finding> findings) {
    return chain.limit().isPresent()
        && findings.stream()
            .noneMatch(
                found ->
                    found.isPrediction()
                        || (found.result().question() == Question.WORST_CASE
                            && found.result().guarantee() == Guarantee.BOUND
                            && found.result().high() <= chain.limit().getAsDouble()))
        && Influence.on(core, last, chain).stream()
                .filter(task -> task.trigger().isEmpty() && task.clock().isEmpty())
                .map(task -> core.processor(task.core()).host().orElse(task.core()))
                .distinct()
                .count()
            > 1;
  }
}
