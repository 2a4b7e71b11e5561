package org.stochrt.engine;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.stochrt.api.spec.TaskSetSpec;

/** The factors by which execution times may grow. */
public final class Headroom {
  private final TaskSetSpec spec;
  private final boolean stabilityOnly;
  private final Margin overall;
  private final Map<String, Margin> tasks;
  private final List<String> warnings;
  private final List<Contradiction> contradictions;

  Headroom(
      TaskSetSpec spec,
      boolean stabilityOnly,
      Margin overall,
      Map<String, Margin> tasks,
      List<String> warnings,
      List<Contradiction> contradictions) {
    this.spec = spec;
    this.stabilityOnly = stabilityOnly;
    this.overall = overall;
    this.tasks = Collections.unmodifiableMap(tasks);
    this.warnings = List.copyOf(warnings);
    this.contradictions = List.copyOf(contradictions);
  }

  /** Returns the task set as it was stated. */
  public TaskSetSpec spec() {
    return spec;
  }

  /** Returns whether no limit is stated, so that the factors are where stability is lost. */
  public boolean isStabilityOnly() {
    return stabilityOnly;
  }

  /** Returns the factor on all execution times together. */
  public Margin overall() {
    return overall;
  }

  /** Returns the factor on each task's execution time alone, by name and in the stated order. */
  public Map<String, Margin> tasks() {
    return tasks;
  }

  /** Returns what the user should know before relying on the factors. */
  public List<String> warnings() {
    return warnings;
  }

  /**
   * Returns results that excluded each other at some factor. With any, no factor can be relied on.
   *
   * @since 1.1
   */
  public List<Contradiction> contradictions() {
    return contradictions;
  }
}
