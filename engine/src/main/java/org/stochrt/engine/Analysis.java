package org.stochrt.engine;

import java.util.List;
import org.stochrt.api.InputException;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.TaskSetSpec;

/** The results and verdicts for a task set under one policy. */
public final class Analysis {
  private final TaskSetSpec spec;
  private final long seed;
  private final List<TaskAnalysis> tasks;
  private final List<String> warnings;
  private final List<PluginException> faults;

  Analysis(
      TaskSetSpec spec,
      long seed,
      List<TaskAnalysis> tasks,
      List<String> warnings,
      List<PluginException> faults) {
    this.spec = spec;
    this.seed = seed;
    this.tasks = tasks;
    this.warnings = warnings;
    this.faults = faults;
  }

  /** Returns the task set as it was stated. */
  public TaskSetSpec spec() {
    return spec;
  }

  /** Returns the tick of every time in the results, and the unit in which to show them. */
  public Timebase timebase() {
    return tasks.get(0).taskSet().timebase();
  }

  /** Returns the seed that was used. */
  public long seed() {
    return seed;
  }

  /** Returns the tasks that were asked for, in their stated order. */
  public List<TaskAnalysis> tasks() {
    return tasks;
  }

  /**
   * Returns one task.
   *
   * @throws InputException if no task of this name was analysed
   */
  public TaskAnalysis task(String name) {
    return tasks.stream()
        .filter(task -> task.task().name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                InputException.unknown(
                    "task", name, tasks.stream().map(task -> task.task().name()).toList()));
  }

  /** Returns whether every stated limit is met or likely met, and no results contradict. */
  public boolean limitsHold() {
    return tasks.stream().allMatch(task -> task.verdict().holds());
  }

  /** Returns what the user should know before relying on the results, as lower-case clauses. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns the results that exclude each other. Any one of them means a bug in an analyzer. */
  public List<Contradiction> contradictions() {
    return tasks.stream().flatMap(task -> task.contradictions().stream()).toList();
  }

  /** Returns the faults of extensions. The results of the others stand. */
  public List<PluginException> faults() {
    return faults;
  }
}
