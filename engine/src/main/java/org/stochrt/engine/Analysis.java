package org.stochrt.engine;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.stochrt.api.Chain;
import org.stochrt.api.InputException;
import org.stochrt.api.Timebase;
import org.stochrt.api.spec.ChainSpec;
import org.stochrt.api.spec.Doubt;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.evaluate.Assessment;

/** The results and verdicts for a task set under one policy. */
public final class Analysis {
  private final Assessment found;
  private final List<TaskAnalysis> tasks;

  Analysis(Assessment found) {
    this.found = found;
    tasks = found.tasks().stream().map(task -> new TaskAnalysis(task, found.coarse())).toList();
  }

  /** Returns the task set as it was stated. */
  public TaskSetSpec spec() {
    return found.spec();
  }

  /** Returns the tick of every time in the results, and the unit in which to show them. */
  public Timebase timebase() {
    return tasks.get(0).taskSet().timebase();
  }

  /** Returns the seed that was used. */
  public long seed() {
    return found.seed();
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

  /**
   * Returns the chains that end at the tasks asked for, in their stated order.
   *
   * @since 1.1
   */
  public List<ObjectiveAnalysis<Chain>> chains() {
    List<String> names = spec().chains().stream().map(ChainSpec::name).toList();
    return found.tasks().stream()
        .flatMap(task -> task.objectives().stream())
        .flatMap(
            own ->
                own.objective() instanceof Chain chain
                    ? Stream.of(new ObjectiveAnalysis<>(found.coarse().of(chain), own))
                    : Stream.empty())
        .sorted(Comparator.comparingInt(chain -> names.indexOf(chain.objective().name())))
        .toList();
  }

  /**
   * Returns whether every stated limit is checked and met or likely met, and no results contradict.
   */
  public boolean limitsHold() {
    return found.limitsHold()
        && doubts().stream().noneMatch(doubt -> doubt.effect() == Doubt.Effect.UNCHECKED);
  }

  /**
   * Returns the task set's doubts that reach the tasks asked for. Each is among the warnings too.
   *
   * @since 1.2
   */
  public List<Doubt> doubts() {
    return found.doubts();
  }

  /** Returns what the user should know before relying on the results, as lower-case clauses. */
  public List<String> warnings() {
    return found.warnings();
  }

  /** Returns the results that exclude each other. Any one of them means a bug in an analyzer. */
  public List<Contradiction> contradictions() {
    return found.contradictions();
  }

  /** Returns the faults of extensions. The results of the others stand. */
  public List<PluginException> faults() {
    return found.faults();
  }
}
