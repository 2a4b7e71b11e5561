package org.stochrt.engine.evaluate;

import java.util.List;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.Contradiction;
import org.stochrt.engine.PluginException;
import org.stochrt.model.ticks.CoarseView;

/**
 * What an evaluation found about a task set.
 *
 * @param spec the task set as stated
 * @param seed the seed that was used
 * @param coarse makes the view that the released types show
 * @param tasks those asked for, in their stated order
 * @param doubts the stated ones that reach those tasks
 * @param warnings what to know before relying on the results
 * @param faults those of extensions
 */
public record Assessment(
    TaskSetSpec spec,
    long seed,
    CoarseView coarse,
    List<TaskAssessment> tasks,
    List<Doubt> doubts,
    List<String> warnings,
    List<PluginException> faults) {
  /** Returns whether every verdict holds. The searches and the exit status all go by this. */
  public boolean limitsHold() {
    return tasks.stream().allMatch(task -> task.overall().holds());
  }

  /** Returns the findings that exclude each other. */
  public List<Contradiction> contradictions() {
    return tasks.stream().flatMap(task -> task.allContradictions().stream()).toList();
  }
}
