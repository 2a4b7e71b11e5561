package org.stochrt.engine;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.stochrt.api.spec.TaskSetSpec;
import org.stochrt.engine.search.Thresholds;

/** The factors by which execution times may grow. */
public final class Headroom {
  private final Thresholds found;
  private final Margin overall;
  private final Map<String, Margin> tasks = new LinkedHashMap<>();

  Headroom(Thresholds found) {
    this.found = found;
    overall = new Margin(found.overall());
    found.tasks().forEach((name, own) -> tasks.put(name, new Margin(own)));
  }

  /** Returns the task set as it was stated. */
  public TaskSetSpec spec() {
    return found.spec();
  }

  /** Returns whether no limit is stated, so that the factors are where stability is lost. */
  public boolean isStabilityOnly() {
    return found.stabilityOnly();
  }

  /** Returns the factor on all execution times together. */
  public Margin overall() {
    return overall;
  }

  /** Returns the factor on each task's execution time alone, by name and in the stated order. */
  public Map<String, Margin> tasks() {
    return Collections.unmodifiableMap(tasks);
  }

  /** Returns what the user should know before relying on the factors. */
  public List<String> warnings() {
    return found.warnings();
  }

  /**
   * Returns results that excluded each other at some factor. With any, no factor can be relied on.
   *
   * @since 1.1
   */
  public List<Contradiction> contradictions() {
    return found.contradictions();
  }
}
